//! The tree of open cells, as bare numbers.
//!
//! The roots of a level cut the line over each cell of the level below into gaps. The gaps that lie
//! in the part are the level's cells, numbered in order. The cells of the last level are the leaves.

use std::ops::Range;

/// The cells over one cell of the level below.
#[derive(Clone, Debug)]
pub(super) struct Span {
    /// The gaps that lie in the part. Gap `i` has `i` roots below it.
    pub(super) gaps: Range<usize>,
    /// The number of the first of them.
    first: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cells {
    /// For each level, one span for each cell of the level below.
    levels: Vec<Vec<Span>>,
}

impl Cells {
    /// Adds a level, given the gaps over each leaf.
    pub(super) fn push_level(&mut self, gaps: impl IntoIterator<Item = Range<usize>>) {
        let mut spans = Vec::new();
        let mut first = 0;
        for gaps in gaps {
            let count = gaps.len();
            spans.push(Span { gaps, first });
            first += count;
        }

        debug_assert_eq!(spans.len(), self.leaf_count());
        self.levels.push(spans);
    }

    #[cfg(any(test, feature = "serde"))]
    pub(super) fn levels(&self) -> &[Vec<Span>] {
        &self.levels
    }

    pub(super) fn leaf_count(&self) -> usize {
        let last = self.levels.last().and_then(|spans| spans.last());
        last.map_or(1, |span| span.first + span.gaps.len())
    }

    /// The cell of this level in a gap over `base`, if that gap lies in the part.
    pub(super) fn cell(&self, level: usize, base: usize, gap: usize) -> Option<usize> {
        let span = &self.levels[level][base];
        if !span.gaps.contains(&gap) {
            return None;
        }
        Some(span.first + gap - span.gaps.start)
    }

    /// The leaves over `base`, which is a cell of the level below this one.
    pub(super) fn leaves(&self, level: usize, base: usize) -> Range<usize> {
        let mut cells = base..base + 1;
        for spans in &self.levels[level..] {
            let last = &spans[cells.end - 1];
            cells = spans[cells.start].first..last.first + last.gaps.len();
        }
        cells
    }
}
