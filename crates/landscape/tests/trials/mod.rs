//! Cancels a job at a random moment, and counts the work that it does afterwards.
//!
//! Work is counted in allocations and allocated bytes, and so are the moments. A loaded machine
//! therefore changes no outcome. A loop that allocates nothing is cancelled when the counter stalls;
//! its input is so heavy that it hangs unless it polls.

use std::alloc::System;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use blowup_landscape::Cancellation;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// The counter is the process's, so tests take turns.
static TURN: Mutex<()> = Mutex::new(());

/// An allocation counts as so many bytes more than it holds.
const ALLOCATION: usize = 256;
/// The work that may follow a cancellation: 250,000 small allocations, or about 20 ms.
pub const ALLOWANCE: usize = 64 << 20;
/// The moments are spread evenly over the logarithm of the work, between these powers of two.
const MOMENTS: std::ops::Range<f64> = 16.0..29.0;
/// The counter has stalled if so many looks in a row find it unchanged.
const STALLED: usize = 100;
/// A job that allocates slowly is cancelled after so many looks, to keep the tests short.
const LOOKS: usize = 1000;
/// A job that has not returned by then hangs. It judges no speed, but ends the test with a name.
const HANG: Duration = Duration::from_secs(120);

fn work(region: &Region<System>) -> usize {
    let change = region.change();
    change.bytes_allocated + ALLOCATION * (change.allocations + change.reallocations)
}

/// One run of a job that was cancelled.
pub struct Aftermath {
    /// The work after the cancellation.
    pub work: usize,
    /// Whether the job said that it was cancelled, and not that it had finished.
    pub stopped: bool,
}

/// The right to the counter, and the source of random inputs and moments.
pub struct Trials {
    pub rng: fastrand::Rng,
    _turn: MutexGuard<'static, ()>,
}

impl Trials {
    pub fn new(seed: u64) -> Self {
        Self {
            _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner),
            rng: fastrand::Rng::with_seed(seed),
        }
    }

    /// Runs `job`, and cancels it once it has done `moment` work. It returns whether it stopped for that.
    pub fn cancel_at(
        &self,
        name: &str,
        moment: usize,
        job: impl FnOnce(Cancellation) -> bool + Send + 'static,
    ) -> Aftermath {
        let cancellation = Cancellation::default();
        let flag = cancellation.clone();
        let before = Region::new(ALLOCATOR);
        let worker = std::thread::spawn(move || job(flag));

        let mut done = 0;
        let mut unchanged = 0;
        for _ in 0..LOOKS {
            if done >= moment || unchanged >= STALLED || worker.is_finished() {
                break;
            }
            std::thread::sleep(Duration::from_micros(200));
            let now = work(&before);
            unchanged = if now == done { unchanged + 1 } else { 0 };
            done = now;
        }

        cancellation.cancel();
        let after = Region::new(ALLOCATOR);
        let cancelled = Instant::now();
        while !worker.is_finished() {
            assert!(cancelled.elapsed() < HANG, "{name} hangs");
            std::thread::sleep(Duration::from_micros(200));
        }

        Aftermath {
            work: work(&after),
            stopped: worker.join().unwrap(),
        }
    }

    /// Asserts that jobs on random inputs stop soon, whenever they are cancelled. `BLOWUP_CASES`
    /// raises their number.
    pub fn assert_stops<J: FnOnce(Cancellation) -> bool + Send + 'static>(
        &mut self,
        name: &str,
        mut random_job: impl FnMut(&mut fastrand::Rng) -> J,
    ) {
        let asked = std::env::var("BLOWUP_CASES").ok();
        let cases: u32 = asked.and_then(|text| text.parse().ok()).unwrap_or(6);

        let mut stopped = 0;
        for case in 0..cases {
            let share = (f64::from(case) + self.rng.f64()) / f64::from(cases);
            let moment = (MOMENTS.start + share * (MOMENTS.end - MOMENTS.start)).exp2() as usize;
            let job = random_job(&mut self.rng);

            let aftermath = self.cancel_at(name, moment, job);
            assert!(
                aftermath.work <= ALLOWANCE,
                "{name}, case {case}: cancelled after {moment}, it did {} more",
                aftermath.work
            );
            stopped += u32::from(aftermath.stopped);
        }
        assert!(stopped > 0, "{name} always finished, so it shows nothing");
    }
}
