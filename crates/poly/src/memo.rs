//! A table of results that threads share.

use std::collections::HashMap;
use std::convert::Infallible;
use std::hash::Hash;
use std::sync::Mutex;

/// Remembers the values of a function. It only saves work: a value depends on its key alone.
///
/// No lock is held while a value is computed, so the computation may use threads, and two callers may both do it.
#[derive(Debug)]
pub struct Memo<K, V> {
    known: Mutex<HashMap<K, V>>,
    capacity: usize,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self::bounded(usize::MAX)
    }
}

impl<K, V> Memo<K, V> {
    /// Remembers only the first `capacity` values.
    pub fn bounded(capacity: usize) -> Self {
        Self {
            known: Mutex::default(),
            capacity,
        }
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    /// The value for `key`, which is computed unless it is known.
    pub fn get(&self, key: K, compute: impl FnOnce(&K) -> V) -> V {
        let Ok(value) = self.try_get(key, |key| Ok::<_, Infallible>(compute(key)));
        value
    }

    /// The same for a computation that can fail. A failure is not remembered.
    ///
    /// # Errors
    /// If `compute` fails.
    pub fn try_get<E>(&self, key: K, compute: impl FnOnce(&K) -> Result<V, E>) -> Result<V, E> {
        if let Some(value) = self
            .known
            .lock()
            .ok()
            .and_then(|known| known.get(&key).cloned())
        {
            return Ok(value);
        }
        let value = compute(&key)?;
        if let Some(mut known) = self
            .known
            .lock()
            .ok()
            .filter(|known| known.len() < self.capacity)
        {
            known.insert(key, value.clone());
        }
        Ok(value)
    }
}
