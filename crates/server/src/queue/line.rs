//! Decides which jobs run.
//!
//! The oldest jobs run until they end, up to a limit that bounds memory. Each of the others gets one
//! trial, so that a short job never waits for a long one. If that is not enough, it is set aside
//! with its saved planes until it is among the oldest.

use std::sync::Arc;
use std::time::Duration;

use transect_runner::{Pool, Seat};

use super::Gauge;
use crate::Limits;

/// The processor time of a trial.
const TRIAL: Duration = Duration::from_secs(1);

/// A job that has not ended.
pub(super) struct QueueEntry {
    pub id: String,
    pub gauge: Arc<Gauge>,
    /// The job's place in the pool, while it has a thread.
    pub seat: Option<Arc<Seat>>,
    pub tried: bool,
    pub overdue: bool,
}

/// Stops the jobs whose time is up, and gives seats to those that are to start: their indices.
pub(super) fn plan(entries: &mut [QueueEntry], pool: &Arc<Pool>, limits: &Limits) -> Vec<usize> {
    let oldest = entries.len().min(limits.running.try_into().unwrap_or(usize::MAX));
    let on_trial = entries[oldest..].iter().filter(|entry| entry.seat.is_some()).count();
    let (mut vacant, mut starting) = (pool.threads().saturating_sub(on_trial), Vec::new());
    for (index, entry) in entries.iter_mut().enumerate() {
        match &entry.seat {
            Some(seat) => {
                seat.evict_if_stuck();
                entry.overdue = entry.gauge.read().0.seconds > limits.seconds as f64;
                if entry.overdue || (index >= oldest && seat.used() > TRIAL) {
                    seat.cancel();
                }
            }
            None if index < oldest || (vacant > 0 && !entry.tried) => {
                vacant -= usize::from(index >= oldest);
                (entry.seat, entry.tried) = (Some(pool.seat()), true);
                starting.push(index);
            }
            None => {}
        }
    }
    starting
}
