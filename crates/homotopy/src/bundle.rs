//! Many paths along one segment: on all threads, with the best instructions, and again with more care where they fail.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use blowup_poly::{Budget, Interrupted};
use rayon::prelude::*;

use crate::control::Effort;
use crate::distinct::{SAME, coincident, duplicates};
use crate::scalar::{DoubleDouble, Quad};
use crate::tracker::{Homotopy, Point, Segment, Supply, Tracker};
use crate::{Real, Settings};

/// Each thread that joins in is given at least so many paths in doubles, to keep its lanes full.
const SHARE: usize = 12;
/// And so many in double-doubles.
const PRECISE_SHARE: usize = 3;

/// Paths along one segment. Each thread takes the next one when a lane is free.
struct Bundle<'a, H> {
    homotopy: &'a H,
    segment: Segment,
    starts: &'a [Point],
    effort: Effort,
    settings: &'a Settings,
    taken: AtomicUsize,
    /// A path that fails has none.
    ends: Vec<OnceLock<Point>>,
}

impl<H> Supply for Bundle<'_, H> {
    fn take(&self) -> Result<Option<(usize, &Point)>, Interrupted> {
        self.settings.budget.check()?;
        let path = self.taken.fetch_add(1, Ordering::Relaxed);
        Ok(self.starts.get(path).map(|start| (path, start)))
    }

    fn budget(&self) -> &Budget {
        &self.settings.budget
    }

    fn finish(&self, path: usize, end: Point) {
        debug_assert_eq!(self.ends[path].get(), None, "a path is taken once");
        self.ends[path].get_or_init(|| end);
    }
}

impl<H: Homotopy> Bundle<'_, H> {
    #[inline(always)]
    fn track_in<R: Real>(&self) -> Result<(), Interrupted> {
        Tracker::<H, R>::new(self.homotopy, self.segment).run(self, self.effort)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,fma")]
    fn track_avx2(&self) -> Result<(), Interrupted> {
        match self.effort.precise {
            true => self.track_in::<crate::avx::AvxPair>(),
            false => self.track_in::<crate::avx::Avx>(),
        }
    }

    /// Tracks paths until none is left to take.
    #[allow(unsafe_code)]
    fn track(&self) -> Result<(), Interrupted> {
        match (self.settings.vectorize, self.effort.precise) {
            #[cfg(target_arch = "x86_64")]
            (true, _) if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") => {
                // SAFETY: the processor has AVX2 and FMA, which is all that the function asks of its caller.
                unsafe { self.track_avx2() }
            }
            (_, true) => self.track_in::<DoubleDouble>(),
            (_, false) => self.track_in::<Quad>(),
        }
    }
}

/// The end of each path along a segment, or `None` where tracking failed.
pub(crate) fn track<H: Homotopy>(
    homotopy: &H,
    segment: Segment,
    starts: &[Point],
    effort: Effort,
    settings: &Settings,
) -> Result<Vec<Option<Point>>, Interrupted> {
    debug_assert!(starts.iter().all(|x| x.len() >= homotopy.unknowns()));
    let ends = vec![OnceLock::new(); starts.len()];
    let bundle = Bundle {
        homotopy,
        segment,
        starts,
        effort,
        settings,
        taken: AtomicUsize::new(0),
        ends,
    };
    match starts.len() / if effort.precise { PRECISE_SHARE } else { SHARE } {
        0 | 1 => bundle.track()?,
        shares => (0..shares.min(rayon::current_num_threads()))
            .into_par_iter()
            .try_for_each(|_| bundle.track())?,
    }
    Ok(bundle.ends.into_iter().map(OnceLock::into_inner).collect())
}

/// The efforts of a first attempt and of two retries.
pub(crate) const EFFORTS: [Effort; 3] = [
    Effort {
        care: 1.0,
        steps: 1500,
        precise: false,
        first_step: 0.1,
        least_step: 1e-13,
    },
    Effort {
        care: 30.0,
        steps: 5000,
        precise: false,
        first_step: 0.02,
        least_step: 1e-13,
    },
    Effort {
        care: 100.0,
        steps: 5000,
        precise: true,
        first_step: 0.02,
        least_step: 1e-13,
    },
];

/// Tracks distinct points. Paths that fail, or that end together and so have jumped, are tracked again with each
/// further effort. Of paths that still end together, all but one count as failed.
pub(crate) fn track_apart<H: Homotopy>(
    homotopy: &H,
    segment: Segment,
    starts: &[Point],
    efforts: &[Effort],
    settings: &Settings,
) -> Result<Vec<Option<Point>>, Interrupted> {
    let (mut ends, mut again) = (
        vec![None; starts.len()],
        (0..starts.len()).collect::<Vec<_>>(),
    );
    let mut groups = Vec::new();
    for &effort in efforts {
        if !again.is_empty() {
            let starts: Vec<Point> = again.iter().map(|&path| starts[path].clone()).collect();
            let found = track(homotopy, segment, &starts, effort, settings)?;
            again
                .iter()
                .zip(found)
                .for_each(|(&path, end)| ends[path] = end);
            groups = coincident(&ends, SAME, &settings.budget)?;
            again = (0..ends.len())
                .filter(|&path| ends[path].is_none())
                .chain(groups.concat())
                .collect();
        }
    }
    for path in duplicates(&groups) {
        ends[path] = None;
    }
    Ok(ends)
}
