//! A thread pool that applies the tracker to long lists of points.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use rayon::ThreadPool;
use rayon::prelude::*;
use transect_core::lanes::Backend;
use transect_core::number::Complex;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::track::{Curvature, Engine, Leg, Measure, Options, PathEnd, Precision, Variant};

use crate::meter::measured;
use crate::pool::{PoolError, Seat, start_threads};

/// The most paths in one batch. Lanes idle only while a batch drains, under 1% at this size.
pub(crate) const BATCH: usize = 1024;
/// The same in double-double, where paths take far longer.
const SLOW_BATCH: usize = 128;
/// The fewest paths that are worth a thread of their own.
const SMALLEST_BATCH: usize = 16;
/// How often a detached step is looked after.
const WATCH: Duration = Duration::from_millis(10);

/// The work was stopped on request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("interrupted")]
pub struct Cancelled;

/// What some work has cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// Processor time over all threads.
    pub cpu: Duration,
    /// Steps that paths took in double precision, the opening one of each included.
    pub lane_steps: u64,
    /// Steps for which lanes were available in double precision.
    pub lane_capacity: u64,
    /// Newton iterations that were spent on rejected steps.
    pub wasted_iterations: u64,
}

#[derive(Debug, Default)]
struct Counters {
    nanoseconds: AtomicU64,
    lane_steps: AtomicU64,
    lane_capacity: AtomicU64,
    wasted_iterations: AtomicU64,
}

#[derive(Clone, Debug)]
enum Threads {
    Own(Arc<ThreadPool>),
    /// A place in a shared pool, and the most threads to use there.
    Shared(Arc<Seat>, usize),
}

/// Threads, a back end, and a way to stop. Clones share all three, and the account of usage.
#[derive(Clone, Debug)]
pub struct Workers {
    threads: Threads,
    backend: Backend,
    cancel: Arc<AtomicBool>,
    counters: Arc<Counters>,
    /// Into how many batches a short list is cut.
    shares: usize,
}

impl Workers {
    /// Starts the threads. Setting `cancel` makes every call return soon.
    pub fn new(
        threads: usize,
        backend: Backend,
        cancel: Arc<AtomicBool>,
    ) -> Result<Self, PoolError> {
        let pool = Threads::Own(Arc::new(start_threads(threads)?));
        Ok(Self::on(pool, threads, backend, cancel))
    }

    /// Workers that use at most so many threads of a shared pool, within [`Seat::run`].
    pub fn seated(seat: &Arc<Seat>, threads: usize, backend: Backend) -> Self {
        let most = threads.min(seat.threads());
        Self::on(Threads::Shared(seat.clone(), most), most, backend, seat.cancel.clone())
    }

    fn on(threads: Threads, count: usize, backend: Backend, cancel: Arc<AtomicBool>) -> Self {
        let shares = if count == 1 { 1 } else { 2 * count };
        Self { threads, backend, cancel, counters: Arc::default(), shares }
    }

    /// The number of threads.
    pub fn threads(&self) -> usize {
        match &self.threads {
            Threads::Own(pool) => pool.current_num_threads(),
            Threads::Shared(_, most) => *most,
        }
    }

    /// The back end.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// What has been spent since this account was opened.
    pub fn usage(&self) -> Usage {
        Usage {
            cpu: Duration::from_nanos(self.counters.nanoseconds.load(Relaxed)),
            lane_steps: self.counters.lane_steps.load(Relaxed),
            lane_capacity: self.counters.lane_capacity.load(Relaxed),
            wasted_iterations: self.counters.wasted_iterations.load(Relaxed),
        }
    }

    /// The same threads, with an account of their own.
    pub fn with_new_account(&self) -> Self {
        Self { counters: Arc::default(), ..self.clone() }
    }

    /// The same threads, for a caller that already keeps them all busy.
    pub(crate) fn with_full_batches(&self) -> Self {
        Self { shares: 1, ..self.clone() }
    }

    /// Fails once the work has been cancelled. In a shared pool, other jobs may run meanwhile.
    pub fn check_cancelled(&self) -> Result<(), Cancelled> {
        if let Threads::Shared(seat, _) = &self.threads {
            seat.give_way();
        }
        if self.cancel.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    /// Runs a long step that cannot be stopped. Cancelling leaves it to finish on its own thread.
    pub fn detached<T: Send + 'static>(
        &self,
        step: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Cancelled> {
        let (running, ended) = crossbeam::channel::bounded::<()>(0);
        let thread = std::thread::spawn(move || (step(), running).0);
        while ended.recv_timeout(WATCH).is_err_and(|error| error.is_timeout()) {
            self.check_cancelled()?;
        }
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }

    /// Works on items across the threads, and `consume`s the results here, in order. At most
    /// `window` items are under way.
    pub(crate) fn in_order<I: Send, T: Send, E: From<Cancelled>>(
        &self,
        mut items: impl Iterator<Item = I>,
        window: usize,
        work: impl Fn(I) -> T + Sync,
        mut consume: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        let (pool, work) = match &self.threads {
            Threads::Own(pool) => (pool, &work),
            Threads::Shared(seat, most) => {
                return seat.in_order(items, (*most, window), work, consume);
            }
        };
        pool.in_place_scope_fifo(|scope| {
            let mut in_flight = VecDeque::new();
            loop {
                for item in items.by_ref().take(window - in_flight.len()) {
                    let (sender, receiver) = crossbeam::channel::bounded(1);
                    in_flight.push_back(receiver);
                    // The receiver is gone only if the job has already failed.
                    scope.spawn_fifo(move |_| drop(sender.send(work(item))));
                }
                let Some(next) = in_flight.pop_front() else { return Ok(()) };
                // A sender vanishes only in a panic, which the scope passes on.
                consume(next.recv().map_err(|_| Cancelled)?)?;
            }
        })
    }

    /// Runs `work`, and adds its processor time to the account.
    pub(crate) fn charged<T>(&self, work: impl FnOnce() -> T) -> (T, Duration) {
        let (result, time) = measured(work);
        self.counters.nanoseconds.fetch_add(time.as_nanos() as u64, Relaxed);
        (result, time)
    }

    /// Follows each point's leg. Beside each end stands its share of the time, in microseconds.
    pub fn follow<S: Precision>(
        &self,
        program: &Program,
        legs: &[&Leg],
        points: &mut Points<S>,
        options: &Options,
        measure: Measure,
    ) -> Result<Vec<(PathEnd, f64)>, Cancelled> {
        self.timed(program, legs, points, |engine, legs, points| {
            let ends =
                engine.follow(legs, points, options, measure, &|| self.check_cancelled().is_ok());
            if is_double::<S>() {
                let steps = ends.iter().map(|end| u64::from(end.steps) + 1).sum();
                self.counters.lane_steps.fetch_add(steps, Relaxed);
                self.counters.lane_capacity.fetch_add(engine.capacity_used(), Relaxed);
            }
            ends
        })
    }

    /// As [`follow`](Self::follow), but by another method up to the refinement.
    pub(crate) fn follow_variant(
        &self,
        program: &Program,
        variant: &Variant,
        legs: &[&Leg],
        points: &mut Points<f64>,
    ) -> Result<Vec<(PathEnd, f64)>, Cancelled> {
        self.timed(program, legs, points, |engine, legs, points| {
            let mut ends =
                variant.track(self.backend, legs, points, &|| self.check_cancelled().is_ok());
            engine.refine(legs, points, Measure::Affine, &mut ends);
            ends
        })
    }

    /// Refines each point at the end of its leg, with times as in [`follow`](Self::follow).
    pub fn refine<S: Precision>(
        &self,
        program: &Program,
        legs: &[&Leg],
        points: &mut Points<S>,
        measure: Measure,
    ) -> Result<Vec<(PathEnd, f64)>, Cancelled> {
        self.timed(program, legs, points, |engine, legs, points| {
            let mut ends = vec![PathEnd::START; legs.len()];
            engine.refine(legs, points, measure, &mut ends);
            ends
        })
    }

    /// Applies one Newton iteration to each point at the end of its leg.
    pub fn iterate<S: Precision>(
        &self,
        program: &Program,
        legs: &[&Leg],
        points: &mut Points<S>,
    ) -> Result<(), Cancelled> {
        self.batches(program, points, |engine, range, points| {
            engine.iterate(&legs[range], points)
        })?;
        Ok(())
    }

    /// The curvature of each point at the start of its leg.
    pub fn curvatures<S: Precision>(
        &self,
        program: &Program,
        legs: &[&Leg],
        points: &mut Points<S>,
    ) -> Result<Vec<Curvature<S>>, Cancelled> {
        let batches = self.batches(program, points, |e, range, x| e.curvatures(&legs[range], x))?;
        Ok(batches.into_iter().flat_map(|batch| batch.0).collect())
    }

    /// For each point, the backward error of each checked form.
    pub fn residuals<S: Precision>(
        &self,
        program: &Program,
        points: &mut Points<S>,
    ) -> Result<Vec<Vec<f64>>, Cancelled> {
        let batches =
            self.batches(program, points, |engine, _, points| engine.residuals(points))?;
        Ok(batches.into_iter().flat_map(|batch| batch.0).collect())
    }

    fn timed<S: Precision>(
        &self,
        program: &Program,
        legs: &[&Leg],
        points: &mut Points<S>,
        work: impl Fn(&mut dyn Engine<S>, &[&Leg], &mut [Complex<S>]) -> Vec<PathEnd> + Sync,
    ) -> Result<Vec<(PathEnd, f64)>, Cancelled> {
        let mut timed = Vec::with_capacity(legs.len());
        for (ends, time) in self.batches(program, points, |e, range, x| work(e, &legs[range], x))? {
            let wasted = ends.iter().map(|end| u64::from(end.wasted)).sum();
            self.counters.wasted_iterations.fetch_add(wasted, Relaxed);
            let iterations: f64 = ends.iter().map(|end| f64::from(end.iterations)).sum();
            let each = 1e6 * time.as_secs_f64() / iterations.max(1.0);
            timed.extend(ends.into_iter().map(|end| (end, each * f64::from(end.iterations))));
        }
        Ok(timed)
    }

    fn batches<S: Precision, T: Send>(
        &self,
        program: &Program,
        points: &mut Points<S>,
        work: impl Fn(&mut dyn Engine<S>, std::ops::Range<usize>, &mut [Complex<S>]) -> T + Sync,
    ) -> Result<Vec<(T, Duration)>, Cancelled> {
        let (count, width) = (points.len(), points.width());
        let longest = if is_double::<S>() { BATCH } else { SLOW_BATCH };
        let size = count.div_ceil(count.div_ceil(longest).max(self.shares)).max(SMALLEST_BATCH);
        let run = |(index, batch): (usize, &mut [Complex<S>])| {
            self.check_cancelled()?;
            let range = index * size..index * size + batch.len() / width;
            let done = self.charged(|| work(&mut *S::engine(program, self.backend), range, batch));
            self.check_cancelled().map(|()| done)
        };
        match &self.threads {
            Threads::Own(pool) => {
                let batches = points.flat_mut().par_chunks_mut(size * width).with_max_len(1);
                pool.install(|| batches.enumerate().map(run).collect())
            }
            Threads::Shared(..) => {
                let (batches, mut all) = (points.flat_mut().chunks_mut(size * width), Vec::new());
                self.in_order(batches.enumerate(), usize::MAX, run, |done| {
                    done.map(|done| all.push(done))
                })?;
                Ok(all)
            }
        }
    }
}

fn is_double<S: Precision>() -> bool {
    size_of::<S>() == size_of::<f64>()
}
