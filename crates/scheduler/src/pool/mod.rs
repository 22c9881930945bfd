//! One pool of threads for many jobs.
//!
//! Rayon alone would finish a long job's batches before it looked at a short one's. So only a thread
//! with a turn computes. A job's own thread holds one, and passes it on after a slice of time.
//! Spare turns go to helpers on the pool's threads, which never wait and stop when others do.

mod turns;

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crossbeam::channel::{TryRecvError, bounded};
use rayon::{ThreadPool, ThreadPoolBuilder};

use turns::{Turn, Turns, locked};

/// Long beside a switch of threads, and short enough that twenty jobs all seem to run at once.
const SLICE: Duration = Duration::from_millis(10);
/// A job that keeps its turn for so long while others wait is in a step that cannot pause.
const OVERSTAY: Duration = Duration::from_millis(200);

/// The work was stopped on request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("interrupted")]
pub struct Cancelled;

/// The system would not start the threads.
#[derive(Debug, thiserror::Error)]
#[error("cannot start {threads} threads: {source}")]
pub struct PoolError {
    threads: usize,
    source: rayon::ThreadPoolBuildError,
}

pub(crate) fn start_threads(threads: usize) -> Result<ThreadPool, PoolError> {
    let builder = ThreadPoolBuilder::new().num_threads(threads);
    let pool = builder.thread_name(|i| format!("transect-{i}")).build();
    pool.map_err(|source| PoolError { threads, source })
}

/// Threads that jobs share. No more than their number compute at once, evicted jobs aside.
#[derive(Debug)]
pub struct Pool {
    threads: ThreadPool,
    turns: Arc<Turns>,
    jobs: AtomicUsize,
    /// Whether a job with less than its part of the threads has work for more.
    hungry: AtomicBool,
}

/// One job's place in a [`Pool`].
#[derive(Debug)]
pub struct Seat {
    pool: Arc<Pool>,
    pub(crate) cancel: Arc<AtomicBool>,
    own: Mutex<Own>,
    helpers: AtomicUsize,
    /// Whether its turn was taken from it, so that it must ask for another.
    evicted: AtomicBool,
}

/// The turn of the job's own thread with its start, and the length of its earlier ones.
#[derive(Debug, Default)]
struct Own {
    turn: Option<(Turn, Instant)>,
    used: Duration,
}

/// Acts when dropped, and so after a panic too.
struct Finally<F: FnMut()>(F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        self.0();
    }
}

impl Pool {
    /// Starts the threads.
    pub fn new(threads: usize) -> Result<Arc<Self>, PoolError> {
        let (turns, threads) = (Arc::new(Turns::new(threads)), start_threads(threads)?);
        Ok(Arc::new(Self { threads, turns, jobs: 0.into(), hungry: false.into() }))
    }

    /// The number of threads.
    pub fn threads(&self) -> usize {
        self.threads.current_num_threads()
    }

    /// A place for one job.
    pub fn seat(self: &Arc<Self>) -> Arc<Seat> {
        let (pool, cancel) = (self.clone(), Arc::default());
        Arc::new(Seat {
            pool,
            cancel,
            own: Mutex::default(),
            helpers: 0.into(),
            evicted: false.into(),
        })
    }

    fn fair_part(&self) -> usize {
        self.threads() / self.jobs.load(Relaxed).max(1)
    }
}

fn is_helper() -> bool {
    rayon::current_thread_index().is_some()
}

impl Seat {
    /// Runs the job on this thread, in turns with the others.
    pub fn run<T>(&self, job: impl FnOnce() -> T) -> T {
        self.pool.jobs.fetch_add(1, Relaxed);
        let _leave = Finally(|| {
            self.give_turn();
            self.pool.jobs.fetch_sub(1, Relaxed);
        });
        self.take_turn();
        job()
    }

    /// Stops the job soon.
    pub fn cancel(&self) {
        self.cancel.store(true, Relaxed);
    }

    /// Takes the turn from a job that keeps others waiting. It goes on without one until it can pause.
    pub fn evict_if_stuck(&self) {
        if self.keeps_others_waiting(OVERSTAY) {
            self.give_turn();
            self.evicted.store(true, Relaxed);
        }
    }

    /// The time for which the job has had a turn.
    pub fn used(&self) -> Duration {
        let own = locked(&self.own);
        own.used + own.turn.as_ref().map_or(Duration::ZERO, |(_, start)| start.elapsed())
    }

    /// The number of threads in the pool.
    pub fn threads(&self) -> usize {
        self.pool.threads()
    }

    fn take_turn(&self) {
        self.evicted.store(false, Relaxed);
        let turn = self.pool.turns.take(&self.cancel);
        locked(&self.own).turn = turn.map(|turn| (turn, Instant::now()));
    }

    fn give_turn(&self) {
        let mut own = locked(&self.own);
        if let Some((_, start)) = own.turn.take() {
            own.used += start.elapsed();
        }
    }

    /// Lets waiting jobs go first, if this one's slice is over.
    pub(crate) fn give_way(&self) {
        if !is_helper() && (self.evicted.load(Relaxed) || self.keeps_others_waiting(SLICE)) {
            self.give_turn();
            self.take_turn();
        }
    }

    fn keeps_others_waiting(&self, length: Duration) -> bool {
        self.pool.turns.is_contended()
            && locked(&self.own).turn.as_ref().is_some_and(|(_, start)| start.elapsed() > length)
    }

    /// A turn for one more helper, unless the job has `most` threads or the pool none to spare.
    fn recruit(&self, most: usize) -> Option<Turn> {
        let held = 1 + self.helpers.load(Relaxed);
        if held >= most {
            return None;
        }
        let turn = self.pool.turns.spare();
        if turn.is_none() && held < self.pool.fair_part() {
            self.pool.hungry.store(true, Relaxed);
        }
        turn
    }

    fn must_dismiss_helper(&self) -> bool {
        let is_greedy = self.helpers.load(Relaxed) >= self.pool.fair_part();
        self.pool.turns.is_contended() || (is_greedy && self.pool.hungry.swap(false, Relaxed))
    }

    /// Works on items with up to `most` threads, and `consume`s the results here, in order. At most
    /// `window` items are under way.
    pub(crate) fn in_order<I: Send, T: Send, E: From<Cancelled>>(
        &self,
        mut items: impl Iterator<Item = I>,
        (most, window): (usize, usize),
        work: impl Fn(I) -> T + Sync,
        mut consume: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        if is_helper() {
            return items.try_for_each(|item| consume(work(item)));
        }
        let open = Mutex::new(VecDeque::<(I, crossbeam::channel::Sender<T>)>::new());
        let work_on_one = &|| {
            let next = locked(&open).pop_front();
            // The receiver is gone only if the job has already failed.
            next.map(|(item, sender)| drop(sender.send(work(item)))).is_some()
        };
        self.pool.threads.in_place_scope(|scope| {
            let (mut in_flight, _abandon) = (VecDeque::new(), Finally(|| locked(&open).clear()));
            loop {
                for item in items.by_ref().take(window - in_flight.len()) {
                    let (sender, receiver) = bounded(1);
                    locked(&open).push_back((item, sender));
                    in_flight.push_back(receiver);
                }
                let Some(next) = in_flight.front() else { return Ok(()) };
                let others = locked(&open).len().saturating_sub(1);
                for turn in std::iter::from_fn(|| self.recruit(most)).take(others) {
                    self.helpers.fetch_add(1, Relaxed);
                    scope.spawn(move |_| {
                        let _leave = (turn, Finally(|| _ = self.helpers.fetch_sub(1, Relaxed)));
                        while work_on_one() && !self.must_dismiss_helper() {}
                    });
                }
                let done = match next.try_recv() {
                    Err(TryRecvError::Empty) if work_on_one() => continue,
                    Err(TryRecvError::Empty) => next.recv_timeout(SLICE).ok().or_else(|| {
                        self.give_turn();
                        let done = next.recv().ok();
                        self.take_turn();
                        done
                    }),
                    done => done.ok(),
                };
                in_flight.pop_front();
                // A sender vanishes only in a panic, which the scope passes on.
                consume(done.ok_or(Cancelled)?)?;
            }
        })
    }
}

#[cfg(test)]
mod tests;
