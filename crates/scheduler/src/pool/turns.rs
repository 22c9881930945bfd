//! The right to compute, which the jobs of a shared pool pass among themselves.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Cancelling only sets a flag, so a waiting job looks at it this often.
const PATIENCE: Duration = Duration::from_millis(50);

/// A fixed number of turns, given in the order in which they were asked for.
#[derive(Debug)]
pub(super) struct Turns {
    queue: Mutex<TurnQueue>,
    changed: Condvar,
    /// The length of the queue, for those who look often.
    waiting: AtomicUsize,
}

#[derive(Debug)]
struct TurnQueue {
    free: usize,
    tickets: VecDeque<u64>,
    issued: u64,
}

/// One turn, which is given back when it is dropped.
#[derive(Debug)]
pub(super) struct Turn(Arc<Turns>);

/// No lock here is held across work that could panic.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Turns {
    pub fn new(count: usize) -> Self {
        let queue = Mutex::new(TurnQueue { free: count, tickets: VecDeque::new(), issued: 0 });
        Self { queue, changed: Condvar::new(), waiting: AtomicUsize::new(0) }
    }

    pub fn is_contended(&self) -> bool {
        self.waiting.load(Relaxed) > 0
    }

    /// Waits for a turn; none if the job is cancelled first.
    pub fn take(self: &Arc<Self>, cancel: &AtomicBool) -> Option<Turn> {
        let mut queue = locked(&self.queue);
        queue.issued += 1;
        let ticket = queue.issued;
        queue.tickets.push_back(ticket);
        self.waiting.fetch_add(1, Relaxed);
        let is_next = |queue: &TurnQueue| queue.free > 0 && queue.tickets.front() == Some(&ticket);
        while !is_next(&queue) && !cancel.load(Relaxed) {
            queue = self
                .changed
                .wait_timeout(queue, PATIENCE)
                .unwrap_or_else(PoisonError::into_inner)
                .0;
        }
        let served = is_next(&queue);
        queue.free -= usize::from(served);
        queue.tickets.retain(|&other| other != ticket);
        self.waiting.fetch_sub(1, Relaxed);
        self.changed.notify_all();
        served.then(|| Turn(self.clone()))
    }

    /// A turn that nobody is waiting for.
    pub fn spare(self: &Arc<Self>) -> Option<Turn> {
        let mut queue = locked(&self.queue);
        (queue.free > 0 && queue.tickets.is_empty()).then(|| {
            queue.free -= 1;
            Turn(self.clone())
        })
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        locked(&self.0.queue).free += 1;
        self.0.changed.notify_all();
    }
}
