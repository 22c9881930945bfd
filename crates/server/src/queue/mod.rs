//! The jobs that have not ended, and the threads that see them through.

mod gauge;
mod line;
#[cfg(test)]
mod tests;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use transect_runner::{Error, ErrorKind, FrontEnd, Pool, Seat};

pub use gauge::Gauge;

use crate::job::{JobRecord, JobState, Submission};
use crate::store::{Admission, End, Reading, Store, locked};
use crate::{Limits, STACK_BYTES, ServeError};
use line::QueueEntry;

/// How often the limits on time are looked at.
const TICK: Duration = Duration::from_millis(100);
/// A crash forgets at most so much of a job's running time.
const NOTE_INTERVAL: Duration = Duration::from_secs(5);

/// What carries out a job.
type Perform = fn(&Submission, Option<&Path>, &Limits, &Arc<Seat>, &Gauge) -> Result<String, Error>;

pub struct Queue {
    store: Arc<Store>,
    pool: Arc<Pool>,
    limits: Limits,
    perform: Perform,
    /// Oldest first.
    entries: Mutex<Vec<QueueEntry>>,
    stopping: AtomicBool,
}

impl Queue {
    /// Goes on with the store's unfinished jobs.
    pub fn start(
        store: Arc<Store>,
        pool: Arc<Pool>,
        limits: Limits,
        perform: Perform,
    ) -> Result<Arc<Self>, ServeError> {
        let unfinished = store.unfinished();
        let unfinished = unfinished
            .map_err(|source| ServeError::Database { path: store.path.clone(), source })?;
        tracing::info!(jobs = unfinished.len(), "resuming");
        let entries =
            Mutex::new(unfinished.into_iter().map(|(id, reading)| entry(id, reading)).collect());
        let queue =
            Arc::new(Self { store, pool, limits, perform, entries, stopping: false.into() });
        let watched = queue.clone();
        thread::Builder::new().spawn(move || watched.watch()).map_err(ServeError::Start)?;
        Ok(queue)
    }

    pub fn submit(
        self: &Arc<Self>,
        submission: &Submission,
        key: Option<&str>,
    ) -> rusqlite::Result<Admission> {
        let admission = self.store.admit(submission, key, self.limits.queue)?;
        if let Admission::New(id) = &admission {
            tracing::info!(job = id, command = submission.command.name(), "job accepted");
            locked(&self.entries).push(entry(id.clone(), Reading::default()));
            self.dispatch();
        }
        Ok(admission)
    }

    /// A job as it stands.
    pub fn job(&self, id: &str) -> rusqlite::Result<Option<JobRecord>> {
        // Read first, so that a job that ends meanwhile does not seem to be queued again.
        let live = self.reading(id);
        let mut job = self.store.job(id)?;
        if let (Some(job @ JobRecord { state: JobState::Queued, .. }), Some((reading, phase))) =
            (&mut job, live)
        {
            (job.progress, job.seconds, job.phase) = (reading.progress, reading.seconds, phase);
            job.state = if phase.is_some() { JobState::Running } else { JobState::Queued };
        }
        Ok(job)
    }

    pub fn running(&self) -> u64 {
        locked(&self.entries).iter().filter(|entry| entry.seat.is_some()).count() as u64
    }

    /// Cancels a job, unless it has ended.
    pub fn cancel(&self, id: &str) -> rusqlite::Result<()> {
        self.store.end(id, &End::Cancelled, self.reading(id).unwrap_or_default().0)?;
        // One that has a thread stays until that has ended.
        locked(&self.entries).retain(|entry| {
            entry.id != id || entry.seat.as_ref().inspect(|seat| seat.cancel()).is_some()
        });
        Ok(())
    }

    /// Stops all jobs, and leaves them for the next start.
    pub fn stop(&self) {
        self.stopping.store(true, Relaxed);
        locked(&self.entries).iter().flat_map(|entry| &entry.seat).for_each(|seat| seat.cancel());
    }

    /// Waits until no job is running, or for so long.
    pub fn wait(&self, patience: Duration) {
        let start = Instant::now();
        while self.running() > 0 && start.elapsed() < patience {
            thread::sleep(TICK / 10);
        }
    }

    fn reading(&self, id: &str) -> Option<(Reading, Option<&'static str>)> {
        locked(&self.entries).iter().find(|entry| entry.id == id).map(|entry| entry.gauge.read())
    }

    fn watch(self: Arc<Self>) {
        let mut noted = Instant::now();
        while !self.stopping.load(Relaxed) {
            self.dispatch();
            thread::sleep(TICK);
            if noted.elapsed() > NOTE_INTERVAL {
                noted = Instant::now();
                let running = |entry: &QueueEntry| {
                    entry.seat.is_some().then(|| (entry.id.clone(), entry.gauge.read().0))
                };
                let readings: Vec<_> = locked(&self.entries).iter().filter_map(running).collect();
                readings.into_iter().for_each(|(id, reading)| self.note(&id, reading));
            }
        }
    }

    fn note(&self, id: &str, reading: Reading) {
        if let Err(error) = self.store.note(id, reading) {
            tracing::warn!(job = id, %error, "cannot note the progress");
        }
    }

    fn dispatch(self: &Arc<Self>) {
        let mut entries = locked(&self.entries);
        if self.stopping.load(Relaxed) {
            return;
        }
        for index in line::plan(&mut entries, &self.pool, &self.limits) {
            let QueueEntry { id, gauge, seat: Some(seat), .. } = &entries[index] else { continue };
            let (queue, id, gauge, seat) = (self.clone(), id.clone(), gauge.clone(), seat.clone());
            let thread = thread::Builder::new().name("job".to_owned()).stack_size(STACK_BYTES);
            if let Err(error) = thread.spawn(move || queue.see_through(&id, &gauge, &seat)) {
                tracing::warn!(%error, "cannot start a job's thread yet");
                entries[index].seat = None;
            }
        }
    }

    /// Runs a job until it ends or is set aside.
    fn see_through(self: Arc<Self>, id: &str, gauge: &Gauge, seat: &Arc<Seat>) {
        let _span = tracing::info_span!("job", id).entered();
        gauge.enter("reading the input");
        let has_ended = match self.store.submission(id) {
            Ok(Some((submission, JobState::Queued))) => {
                let end = self.attempt(id, &submission, gauge, seat);
                match &end {
                    Some(end) => self.record(id, end, gauge.read().0),
                    None => self.note(id, gauge.read().0),
                }
                let stored = self.store.job(id);
                // It may have been cancelled and removed before it wrote its file.
                if let Ok(None) = stored {
                    _ = self.store.remove_result(id, submission.command);
                }
                end.is_some() || stored.is_ok_and(|job| job.is_none_or(|job| job.state.has_ended()))
            }
            Ok(_) => true,
            Err(error) => {
                self.record(
                    id,
                    &End::Failed(format!("cannot read the job: {error}")),
                    gauge.read().0,
                );
                true
            }
        };
        gauge.pause();
        locked(&self.entries)
            .retain_mut(|entry| entry.seat.take_if(|_| entry.id == id).is_none() || !has_ended);
        self.dispatch();
    }

    /// How the job ended; none if it was only stopped.
    fn attempt(
        &self,
        id: &str,
        submission: &Submission,
        gauge: &Gauge,
        seat: &Arc<Seat>,
    ) -> Option<End> {
        let out = self.store.result(id, submission.command);
        let perform =
            || seat.run(|| (self.perform)(submission, out.as_deref(), &self.limits, seat, gauge));
        Some(match catch_unwind(AssertUnwindSafe(perform)) {
            Ok(Ok(summary)) => match self.store.sync_result(id, submission.command) {
                Ok(()) => End::Done(summary),
                Err(error) => End::Failed(format!("cannot write the result: {error}")),
            },
            Ok(Err(error)) if error.kind() == ErrorKind::Interrupted => {
                locked(&self.entries).iter().find(|entry| entry.id == id && entry.overdue)?;
                End::Failed(format!(
                    "the job reached the limit of {} seconds for a job",
                    self.limits.seconds
                ))
            }
            Ok(Err(error)) => End::Failed(error.message(FrontEnd::Service)),
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
                End::Failed(format!("the job met a fault in transect itself: {text}"))
            }
        })
    }

    /// Stores an end, however long a full disk makes that take.
    fn record(&self, id: &str, end: &End, reading: Reading) {
        while let Err(error) = self.store.end(id, end, reading) {
            tracing::error!(job = id, %error, "cannot record the end of a job yet");
            if self.stopping.load(Relaxed) {
                return;
            }
            thread::sleep(10 * TICK);
        }
    }
}

fn entry(id: String, reading: Reading) -> QueueEntry {
    QueueEntry {
        id,
        gauge: Arc::new(Gauge::new(reading)),
        seat: None,
        tried: false,
        overdue: false,
    }
}
