//! The link between long work and whoever waits for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Clones share one cancel flag and one progress counter.
#[derive(Clone, Debug, Default)]
pub struct Watch(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    done: AtomicUsize,
    /// How often the effort of each proof is halved.
    haste: u32,
}

impl Watch {
    /// Proofs get 2 to this power times less effort. They may then prove less, but nothing that is false.
    #[cfg(feature = "internals")]
    pub fn hasty(haste: u32) -> Self {
        Self(Arc::new(Shared { haste, ..Shared::default() }))
    }

    /// How much of its usual effort a proof may spend.
    pub fn allows(&self, effort: usize) -> usize {
        effort >> self.0.haste
    }

    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    pub fn report(&self, done: usize) {
        self.0.done.store(done, Relaxed);
    }

    pub fn done(&self) -> usize {
        self.0.done.load(Relaxed)
    }
}
