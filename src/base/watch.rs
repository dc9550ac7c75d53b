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
    /// Told of the progress too, for a watcher who does not share this memory.
    relay: Option<fn(usize)>,
    room: Option<usize>,
}

impl Watch {
    /// Proofs get 2 to this power times less effort. They may then prove less, but nothing that is false.
    #[cfg(feature = "internals")]
    pub fn hasty(haste: u32) -> Self {
        Self(Arc::new(Shared { haste, ..Shared::default() }))
    }

    /// For work that is watched from elsewhere, and whose memory holds no more than `room` simplexes.
    #[allow(dead_code, reason = "only the web page's workers are like that")]
    pub fn remote(relay: fn(usize), room: usize) -> Self {
        Self(Arc::new(Shared { relay: Some(relay), room: Some(room), ..Shared::default() }))
    }

    /// How many simplexes the memory holds.
    pub fn room(&self) -> usize {
        self.0.room.unwrap_or(usize::MAX)
    }

    /// How much of its usual effort a proof may spend.
    pub fn allows(&self, effort: u64) -> u64 {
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
        self.0.relay.iter().for_each(|relay| relay(done));
    }

    pub fn done(&self) -> usize {
        self.0.done.load(Relaxed)
    }
}
