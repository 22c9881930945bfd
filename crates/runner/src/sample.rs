//! The `sample` job.

use std::ops::Range;
use std::time::Instant;

use transect_core::samples::{Block, FirstSet};
use transect_formats::saved::{self, Entry, Header, Recipe, SavedRun};
use transect_scheduler::Sampler;

use crate::conditions::{ConditionTally, measure};
use crate::files::{Encoded, Files, Journal, is_saved_run};
use crate::real::Census;
use crate::resume::Mismatch;
use crate::tally::Tally;
use crate::{
    Amount, Destination, Error, Job, MOST_PLANES, Method, Observer, OptionError, SampleSummary,
};

const OFFSET_LOSES_POINTS: &str = "the offset method sends several paths to one point; the default method gives whole witness sets";

/// Some consecutive planes of a run.
enum Stretch<'a> {
    Stored(&'a SavedRun, &'a Entry),
    Missing(Range<u64>),
}

/// Why a stream of planes ends early.
enum Stop {
    /// A run for some number of real points needs no more.
    Over,
    Failed(Error),
}

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

impl Job<'_> {
    /// Moves a witness set to many seeded planes. A resumed run is reported whole.
    pub fn sample(&self, observer: &mut dyn Observer) -> Result<SampleSummary, Error> {
        self.check_real()?;
        let (mut journal, mut files) = self.open_files()?;
        let mut saved = self.resumed_run(journal.as_ref())?;
        let (header, sampler, remark) = self.prepare(saved.as_ref())?;
        let (first, seed) = (&header.recipe.first, self.options.seed);
        let (shape, planes) = (first.shown.shape, header.shard.planes(header.planes));
        let count = planes.end - planes.start;
        let encoders = files.begin(&header, count)?.with_journal(journal.is_some());
        match (&mut journal, &mut saved) {
            (Some(journal), Some((run, planes))) => journal.reopen(run, *planes)?,
            (Some(journal), None) => journal.restart(&header.encode())?,
            (None, _) => {}
        }

        let _span =
            tracing::info_span!("sampling", planes = count, degree = shape.degree).entered();
        let mut stretches = stretches(saved.as_ref().map(|saved| &saved.0), planes.clone());
        observer.shaped(shape, header.recipe.ball.is_some());
        match (&header.recipe.ball, self.options.amount()) {
            (Some(_), Some(Amount::Points(points))) => {
                stretches.push(Stretch::Missing(planes.end..MOST_PLANES));
                observer.seeking(points);
            }
            _ => observer.sampling(count),
        }
        let (workers, start, mut tally) =
            (self.workers.with_new_account(), Instant::now(), Tally::default());
        let (conditioning, mut conditions) = (self.conditioning(), ConditionTally::default());
        let mut census =
            header.recipe.ball.as_ref().map(|ball| Census::new(ball, shape, self.options.amount()));
        let encode = |block: Block| {
            (
                encoders.encode(&block, block.first == planes.start),
                measure(&conditioning, &block),
                block,
            )
        };
        let mut deliver = |mut done: (Encoded, Vec<_>, Block), journal: Option<&mut Journal>| {
            let wanted = census.as_mut().map_or(usize::MAX, |census| census.add(&done.2));
            if wanted < done.2.complete.len() {
                done.2.truncate(wanted);
                done = encode(done.2);
            }
            let (encoded, measured, block) = done;
            journal.map_or(Ok(()), |journal| journal.append(&encoded.points))?;
            conditions.add(&measured);
            files.write(&encoded)?;
            tally.add(&block);
            observer.block(block);
            if census.as_ref().is_some_and(Census::is_over) { Err(Stop::Over) } else { Ok(()) }
        };
        let ended = stretches.into_iter().try_for_each(|stretch| match (stretch, &mut journal) {
            (Stretch::Stored(run, entry), Some(journal)) => {
                workers.check_cancelled()?;
                deliver(encode(journal.read(run, entry)?), None)
            }
            (Stretch::Stored(..), None) => unreachable!("only a journal has stored planes"),
            (Stretch::Missing(planes), journal) => {
                sampler
                    .stream(&workers, seed, planes, encode, |done| deliver(done, journal.as_mut()))
            }
        });
        match (ended, &mut journal) {
            (Err(Stop::Failed(error)), _) => return Err(error),
            (Err(Stop::Over), Some(journal)) => {
                let stored = saved.iter().flat_map(|saved| saved.0.entries.last());
                if stored.into_iter().any(|entry| entry.planes.end > tally.planes) {
                    return Err(Error::Mismatch {
                        path: journal.path().to_owned(),
                        source: Mismatch::FewerPoints,
                    });
                }
                journal.append(&saved::encode_goal(tally.planes))?;
            }
            _ => {}
        }
        let (wall, usage) = (start.elapsed(), workers.usage());
        tracing::info!(lanes_full = usage.lane_steps as f64 / usage.lane_capacity as f64);
        journal.iter_mut().try_for_each(Journal::sync)?;
        files.commit(&header, tally.planes, tally.points)?;

        let mut warnings = [self.input.warnings.clone(), tally.warnings(first)].concat();
        let shortage = census.as_ref().and_then(|census| census.shortage(self.options.front_end));
        warnings.extend(remark.into_iter().chain(shortage.clone()));
        if self.tracking.method == Method::Offset && !tally.incomplete_planes.is_empty() {
            warnings.push(OFFSET_LOSES_POINTS.to_owned());
        }
        Ok(SampleSummary {
            variables: self.input.variables().to_vec(),
            dimension: shape.variables - shape.codimension,
            degree: shape.degree,
            method: self.tracking.method.name().to_owned(),
            seed,
            threads: workers.threads(),
            simd: workers.backend().name().to_owned(),
            planes: tally.planes,
            paths: tally.paths,
            points: tally.points,
            complete: first.complete && tally.incomplete_planes.is_empty() && shortage.is_none(),
            ball: census.as_ref().map(Census::ball),
            volume: census.as_ref().map(Census::volume),
            warnings,
            incomplete_planes: tally.incomplete_planes,
            retracked: tally.retracked,
            max_residual: tally.max_residual,
            steps_per_path: tally.steps.distribution(1.0),
            iterations_per_path: tally.iterations.distribution(1.0),
            wasted_iterations: usage.wasted_iterations,
            condition_numbers: conditions.summary(),
            microseconds_per_path: tally.nanoseconds.distribution(1e3),
            sampling_cpu_seconds: usage.cpu.as_secs_f64(),
            sampling_wall_seconds: wall.as_secs_f64(),
        })
    }

    fn open_files(&self) -> Result<(Option<Journal>, Files), Error> {
        let (destination, resume) = (&self.options.destination(), self.options.resume);
        match destination.out.as_ref().filter(|path| is_saved_run(path)) {
            Some(path) => {
                let journal = Journal::open(path, resume || destination.force)?;
                Ok((Some(journal), Files::open(&Destination { out: None, ..destination.clone() })?))
            }
            None if resume => Err(OptionError::NothingToResume.into()),
            None => Ok((None, Files::open(destination)?)),
        }
    }

    /// The run to go on with, if there is one, and the planes that it is to have.
    fn resumed_run(&self, journal: Option<&Journal>) -> Result<Option<(SavedRun, u64)>, Error> {
        let Some(journal) = journal.filter(|_| self.options.resume) else { return Ok(None) };
        let Some(run) = journal.contents(&self.workers)? else { return Ok(None) };
        let refusal = |source| Error::Mismatch { path: journal.path().to_owned(), source };
        let planes = self.planes_to_resume(&run).map_err(refusal)?;
        Ok(Some((run, planes)))
    }

    /// The header and the sampler of a run, and what is to be said about its ball.
    pub(crate) fn prepare(
        &self,
        saved: Option<&(SavedRun, u64)>,
    ) -> Result<(Header, Sampler, Option<String>), Error> {
        let sampler = |first: &FirstSet| {
            transect_geometry::sampler(&self.input.system, first, &self.workers, self.options.seed)
        };
        let (header, sampler, remark) = match saved {
            Some((run, planes)) => (
                Header { planes: *planes, ..run.header.clone() },
                sampler(&run.header.recipe.first)?,
                None,
            ),
            None => {
                let first = self.first_set()?;
                self.require_samples(&first)?;
                self.check_amount(first.shown.shape.degree)?;
                let sampler = sampler(&first)?;
                let (ball, remark) = self.ball(&sampler)?;
                let unfixed =
                    if self.options.amount().is_some() { 0 } else { Amount::USUAL_PLANES };
                let planes = self.fixed_planes(sampler.degree).unwrap_or(unfixed);
                (
                    Header {
                        recipe: Recipe { ball, ..self.recipe(first, true) },
                        planes,
                        shard: self.shard,
                    },
                    sampler,
                    remark,
                )
            }
        };
        let sampler =
            Sampler { ball: header.recipe.ball.clone(), ..sampler }.with_tracking(self.tracking);
        Ok((header, sampler, remark))
    }

    /// Fails if a set of this degree would give more points than a job may have.
    pub(crate) fn check_amount(&self, degree: usize) -> Result<(), Error> {
        let points = match self.options.amount().unwrap_or(Amount::Planes(Amount::USUAL_PLANES)) {
            Amount::Planes(planes) => planes.saturating_mul(degree as u64),
            Amount::Points(points) => points,
        };
        match self.options.most_points {
            Some(most) if points > most => Err(Error::TooManyPoints { points, most }),
            _ => Ok(()),
        }
    }

    /// The number of planes, if the options fix it.
    pub(crate) fn fixed_planes(&self, degree: usize) -> Option<u64> {
        match self.options.amount()? {
            Amount::Planes(planes) => Some(planes),
            Amount::Points(points) => (!self.options.real).then(|| points.div_ceil(degree as u64)),
        }
    }

    pub(crate) fn require_samples(&self, first: &FirstSet) -> Result<(), Error> {
        let degree = first.shown.shape.degree;
        let refusal = match (first.dimension(), self.options.dimension) {
            (None, Some(asked)) => Error::EmptyDimension { asked },
            (Some(0), _) => Error::FiniteSet { degree },
            (Some(_), _) if degree > 0 => return Ok(()),
            _ => Error::EmptySet,
        };
        Err(match (first.certain, first.warnings.join("; ")) {
            (false, gaps) => Error::NothingVerified { gaps },
            (true, remarks) if remarks.is_empty() => refusal,
            (true, remarks) => Error::Remarked { refusal: Box::new(refusal), remarks },
        })
    }
}

/// The planes in order, each either read or computed.
fn stretches(saved: Option<&SavedRun>, planes: Range<u64>) -> Vec<Stretch<'_>> {
    let Some(run) = saved else { return vec![Stretch::Missing(planes)] };
    let stored = run.entries.iter().map(|entry| Stretch::Stored(run, entry));
    let mut all: Vec<_> = stored.chain(run.missing().into_iter().map(Stretch::Missing)).collect();
    all.sort_by_key(|stretch| match stretch {
        Stretch::Stored(_, Entry { planes, .. }) | Stretch::Missing(planes) => planes.start,
    });
    all
}
