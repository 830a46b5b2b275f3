//! One thing that a slot has asked the loader for, until a voice takes it.

use core::mem;

/// How far an [`Order`] has got.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// It is here, or nothing is needed.
    Ready,
    Waiting,
    Failed,
}

/// An order for the `T` that `K` describes. Each method that lets go of a `T` returns it, since the
/// audio thread may not drop one.
#[derive(Default)]
pub enum Order<K, T> {
    #[default]
    None,
    Asked(K),
    Ready(K, T),
    Failed(K),
}

impl<K: Copy + PartialEq, T> Order<K, T> {
    pub fn is_asked(&self) -> bool {
        matches!(self, Self::Asked(_))
    }

    /// How near it is to giving `needed`, or `None` if it must be [renewed](Self::renew) for that.
    pub fn progress(&self, needed: Option<K>) -> Option<Progress> {
        match (self, needed) {
            (Self::None | Self::Asked(_), None) => Some(Progress::Ready),
            // Even an answer that is not wanted must come before the slot asks again.
            (Self::Asked(_), _) => Some(Progress::Waiting),
            (Self::Ready(key, _), Some(needed)) if *key == needed => Some(Progress::Ready),
            (Self::Failed(key), Some(needed)) if *key == needed => Some(Progress::Failed),
            _ => None,
        }
    }

    /// Becomes an order for `needed`, and returns what it held.
    pub fn renew(&mut self, needed: Option<K>) -> Option<T> {
        let stale = self.take();
        *self = needed.map_or(Self::None, Self::Asked);
        stale
    }

    /// Takes the loader's answer, or returns it if none was due.
    pub fn answer(&mut self, item: Option<T>) -> Option<T> {
        let Self::Asked(key) = *self else {
            return item;
        };
        *self = match item {
            Some(item) => Self::Ready(key, item),
            None => Self::Failed(key),
        };
        None
    }

    /// Holds an item that has been used for the next voice, or returns it if there is no room.
    pub fn keep(&mut self, key: K, item: T) -> Option<T> {
        if !matches!(self, Self::None) {
            return Some(item);
        }
        *self = Self::Ready(key, item);
        None
    }

    pub fn take(&mut self) -> Option<T> {
        match mem::take(self) {
            Self::Ready(_, item) => Some(item),
            other => {
                *self = other;
                None
            }
        }
    }
}
