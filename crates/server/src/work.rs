//! Carries out one job with the runner.

use std::path::Path;
use std::sync::Arc;

use transect_runner::{Block, Error, Input, Job, Observer, Request, Seat, to_json};

use crate::Limits;
use crate::job::{Submission, Task};
use crate::queue::Gauge;

/// Gives the summary as JSON, and leaves the result in `out`. It goes on with what is there.
pub fn perform(
    submission: &Submission,
    out: Option<&Path>,
    limits: &Limits,
    seat: &Arc<Seat>,
    gauge: &Gauge,
) -> Result<String, Error> {
    let (input, mut request) = submission.read(limits)?;
    let (task, options) = (submission.command, &mut request.options);
    options.destination.out = out.map(Path::to_owned);
    options.destination.force = true;
    options.resume = matches!(task, Task::Sample | Task::Decompose);
    match run(task, &input, &request, seat, gauge) {
        // The file is of a release that computes other digits, or a power cut has damaged its start.
        Err(error @ (Error::Mismatch { .. } | Error::Saved { .. })) => {
            tracing::warn!(%error, "starting the job afresh");
            request.options.resume = false;
            run(task, &input, &request, seat, gauge)
        }
        outcome => outcome,
    }
}

fn run(
    task: Task,
    input: &Input,
    request: &Request,
    seat: &Arc<Seat>,
    gauge: &Gauge,
) -> Result<String, Error> {
    let job = Job::seated(input, &request.options, seat)?;
    gauge.enter(match task {
        Task::Sample | Task::Witness => "finding the first witness set",
        Task::Decompose | Task::Member => "decomposing",
        Task::Implicitize => "interpolating",
    });
    Ok(match task {
        Task::Sample => {
            to_json(&job.sample(&mut Counter { gauge, done: 0, total: 0, real: false })?)
        }
        Task::Witness => to_json(&job.witness()?.summary),
        Task::Decompose => to_json(&job.decompose()?.summary),
        Task::Member => to_json(&job.member(&request.points, request.tolerance)?),
        Task::Implicitize => to_json(&job.implicitize(request.keep.as_deref())?),
    })
}

/// Counts planes, or `real` points.
struct Counter<'a> {
    gauge: &'a Gauge,
    done: u64,
    total: u64,
    real: bool,
}

impl Observer for Counter<'_> {
    fn sampling(&mut self, planes: u64) {
        self.total = planes;
        self.gauge.enter("sampling");
    }

    fn seeking(&mut self, points: u64) {
        self.sampling(points);
        self.real = true;
    }

    fn block(&mut self, block: Block) {
        self.done += if self.real { block.verified_points() } else { block.complete.len() } as u64;
        self.gauge.advance((self.done as f64 / self.total as f64).min(1.0));
    }
}
