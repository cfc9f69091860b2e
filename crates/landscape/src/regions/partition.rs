//! Disjoint sets.

/// A partition of `0..n` whose classes can be joined.
pub(crate) struct Partition(Vec<usize>);

impl Partition {
    pub(crate) fn new(size: usize) -> Self {
        Self((0..size).collect())
    }

    fn root(&mut self, mut item: usize) -> usize {
        while self.0[item] != item {
            self.0[item] = self.0[self.0[item]];
            item = self.0[item];
        }
        item
    }

    pub(crate) fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// The number of each item's class, counted in order of the classes' first members.
    pub(crate) fn labels(&mut self) -> Vec<usize> {
        let (mut labels, mut count) = (Vec::with_capacity(self.0.len()), 0);
        for item in 0..self.0.len() {
            let root = self.root(item);
            labels.push(if root == item { count } else { labels[root] });
            count += usize::from(root == item);
        }
        labels
    }

    pub(crate) fn classes(&mut self) -> Vec<Vec<usize>> {
        let mut classes = Vec::new();
        for (item, label) in self.labels().into_iter().enumerate() {
            classes.resize(classes.len().max(label + 1), Vec::new());
            classes[label].push(item);
        }
        classes
    }
}
