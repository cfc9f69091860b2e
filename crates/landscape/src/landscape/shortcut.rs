//! When a classifier turns from single points to an [`Outline`] of all.
//!
//! That changes no verdict. The outline gives only verdicts that no other proof can sharpen or contradict. And a point
//! that stays without such a verdict on its own always asks the outline, whichever points came before.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use blowup_compactify::Model;

use super::outline::Outline;
use crate::options::Options;

/// The outline is made once the points have cost as much as so many that enclosures decide.
const WORTH_AN_OUTLINE: usize = 1500;
/// The outline may take this part of the time that a point is allowed.
const TIME_SHARE: u32 = 4;
/// As much stack as a main thread has.
const STACK_BYTES: usize = 16 << 20;

/// How a point was decided on its own, with the weight that this has towards an outline.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Route {
    Enclosures = 1,
    ExactSolving = 250,
}

#[derive(Debug, Default)]
pub(crate) struct Shortcut {
    outline: OnceLock<Option<Outline>>,
    spent: AtomicUsize,
}

impl Shortcut {
    /// The outline, if the points so far have made it worth while.
    pub(crate) fn if_due(&self, model: &Model, options: &Options) -> Option<&Outline> {
        if self.spent.load(Ordering::Relaxed) >= WORTH_AN_OUTLINE {
            return self.outline(model, options);
        }
        self.outline.get()?.as_ref()
    }

    pub(crate) fn charge(&self, route: Route) {
        self.spent.fetch_add(route as usize, Ordering::Relaxed);
    }

    /// The outline, unless the model has none. It says nothing of stability.
    pub(crate) fn outline(&self, model: &Model, options: &Options) -> Option<&Outline> {
        let make = || {
            if options.stability || !Outline::suits(model) {
                return None;
            }
            let mut options = options.clone();
            options.time_limit = options.time_limit.map(|limit| limit / TIME_SHARE);
            apart(|| Outline::of(model, &options.start()))?
        };
        self.outline.get_or_init(make).as_ref()
    }
}

/// Runs work on threads of its own. The caller's pool may be waiting for the result with all of its
/// threads, and one of those could take up a second point in the middle of the work.
fn apart<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(1);
    let pool = builder.stack_size(STACK_BYTES).build().ok()?;

    std::thread::scope(|scope| {
        let waiter = std::thread::Builder::new().spawn_scoped(scope, || pool.install(work));
        match waiter.ok()?.join() {
            Ok(result) => Some(result),
            Err(panic) => std::panic::resume_unwind(panic),
        }
    })
}
