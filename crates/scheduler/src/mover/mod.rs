//! Moves a witness set to other planes, verifies each, and repairs what went wrong.

mod offset;
mod repair;
mod verify;

use transect_core::number::Dd;
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::random::{Purpose, Random};
use transect_core::samples::PathRecord;
use transect_core::track::{Leg, Measure, Method, Options, Outcome, PathEnd, Variant};

use crate::{Cancelled, Guards, Workers};

/// A plane, and regular points on it.
#[derive(Clone, Debug)]
pub struct Section {
    /// The plane.
    pub plane: Plane,
    /// The points, in projective coordinates.
    pub points: Points<f64>,
}

/// Which of the points that would pass the checked forms are being tracked.
#[derive(Clone, Debug)]
pub enum Coverage {
    /// All of them, so that as many distinct ends must be the right ones.
    Whole,
    /// Those of some components. A path could jump onto another, so planes take the trace test.
    Components(Guards),
}

/// What a repair may do to the way that paths take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routes {
    /// Ends of several routes may be pooled, so a point need not stay on its component.
    Any,
    /// All paths to a plane take one route, whichever that is.
    Common,
    /// All paths take the short way.
    Short,
}

/// Moves one witness set.
#[derive(Clone, Copy)]
pub struct Mover<'a> {
    /// The threads.
    pub workers: &'a Workers,
    /// The equations.
    pub program: &'a Program,
    /// Where every path starts.
    pub start: &'a Section,
    /// What the start points are.
    pub coverage: &'a Coverage,
    /// For the first attempt at each path.
    pub options: Options,
    /// Which ways repairs may take.
    pub routes: Routes,
    /// Another method for that attempt, with its own options. Repairs use the default one.
    pub variant: Option<&'a Variant>,
}

/// The ends of all paths to some planes, plane after plane.
#[derive(Clone, Debug)]
pub struct Arrivals {
    /// A point means nothing unless its record is verified.
    pub points: Points<f64>,
    /// One for each point.
    pub records: Vec<PathRecord>,
    /// For each plane: whether all its points are verified.
    pub complete: Vec<bool>,
}

/// The ends of one attempt at some paths.
struct Attempt {
    points: Points<f64>,
    records: Vec<PathRecord>,
    /// Whether a point was refined in double-double, which tells closer points apart.
    fine: Vec<bool>,
}

/// A move in progress. A *slot* is one path to one plane.
struct Move<'a> {
    mover: Mover<'a>,
    degree: usize,
    legs: Vec<Leg<'a>>,
    ends: Attempt,
    /// Slots that failed or were seen to collide.
    suspect: Vec<bool>,
    complete: Vec<bool>,
    seed: u64,
    first_index: u64,
}

impl Mover<'_> {
    /// Moves to each target. What happens for one depends on `seed`, on its index counted from
    /// `first_index`, and not on the other targets.
    pub fn move_to(
        &self,
        targets: &[Plane],
        seed: u64,
        first_index: u64,
    ) -> Result<Arrivals, Cancelled> {
        let degree = self.start.points.len();
        let legs: Vec<_> = targets.iter().map(|to| Leg::short(&self.start.plane, to)).collect();
        let slot_legs: Vec<_> =
            legs.iter().flat_map(|leg| std::iter::repeat_n(leg, degree)).collect();
        let offset = self.variant.is_some_and(|variant| variant.tracking.method == Method::Offset);
        let ends = match offset {
            true => self.offset_attempt(&legs)?,
            false => {
                let paths = Vec::from_iter(0..degree).repeat(targets.len());
                self.by_wariness(&slot_legs, &paths, |legs, starts, wary| match wary {
                    true => self.attempt(legs, starts, &Options::FAITHFUL),
                    false => self.first_attempt(legs, starts),
                })?
            }
        };
        let (suspect, complete) = (vec![false; slot_legs.len()], vec![false; targets.len()]);
        let mut state =
            Move { mover: *self, degree, legs, ends, suspect, complete, seed, first_index };
        state.verify(&(0..targets.len()).collect::<Vec<_>>(), 0)?;
        if !offset {
            state.repair()?;
        }
        let Move { ends: Attempt { points, records, .. }, complete, .. } = state;
        Ok(Arrivals { points, records, complete })
    }

    /// Runs `track` on the starts of some paths, apart for those that the guards are wary of.
    fn by_wariness(
        &self,
        legs: &[&Leg],
        paths: &[usize],
        track: impl Fn(&[&Leg], Points<f64>, bool) -> Result<Attempt, Cancelled>,
    ) -> Result<Attempt, Cancelled> {
        let starts = self.start.points.subset(paths);
        let wary = match self.coverage {
            Coverage::Components(guards) if !guards.wary.is_empty() => &guards.wary,
            _ => return track(legs, starts, false),
        };
        let mut all = Attempt::new(starts, &vec![(PathEnd::START, 0.0); paths.len()], false);
        for side in [false, true] {
            let slots: Vec<_> = (0..paths.len())
                .filter(|&i| wary.binary_search(&paths[i]).is_ok() == side)
                .collect();
            let own = track(
                &Vec::from_iter(slots.iter().map(|&i| legs[i])),
                all.points.subset(&slots),
                side,
            )?;
            for (from, &slot) in slots.iter().enumerate() {
                all.charge(slot, &own.records[from]);
                all.take(slot, &own, from);
            }
        }
        Ok(all)
    }

    fn first_attempt(&self, legs: &[&Leg], mut points: Points<f64>) -> Result<Attempt, Cancelled> {
        let Some(variant) = self.variant else { return self.attempt(legs, points, &self.options) };
        let ends = self.workers.follow_variant(self.program, variant, legs, &mut points)?;
        self.polish(legs, points, &ends)
    }

    fn attempt(
        &self,
        legs: &[&Leg],
        mut points: Points<f64>,
        options: &Options,
    ) -> Result<Attempt, Cancelled> {
        let ends =
            self.workers.follow(self.program, legs, &mut points, options, Measure::Affine)?;
        self.polish(legs, points, &ends)
    }

    /// Refines in double-double the ends that need it.
    fn polish(
        &self,
        legs: &[&Leg],
        points: Points<f64>,
        ends: &[(PathEnd, f64)],
    ) -> Result<Attempt, Cancelled> {
        let rough = |&i: &usize| ends[i].0.outcome == Outcome::Arrived && !ends[i].0.is_good();
        let rough: Vec<usize> = (0..ends.len()).filter(rough).collect();
        let mut attempt = Attempt::new(points, ends, false);
        if !rough.is_empty() {
            let mut points = attempt.points.subset::<Dd>(&rough);
            let legs: Vec<_> = rough.iter().map(|&i| legs[i]).collect();
            let ends = self.workers.refine(self.program, &legs, &mut points, Measure::Affine)?;
            let refined = Attempt::new(points.cast(), &ends, true);
            for (from, &slot) in rough.iter().enumerate() {
                attempt.charge(slot, &refined.records[from]);
                attempt.take(slot, &refined, from);
            }
        }
        Ok(attempt)
    }

    fn fine_attempt(
        &self,
        legs: &[&Leg],
        mut points: Points<Dd>,
        options: &Options,
    ) -> Result<Attempt, Cancelled> {
        let ends =
            self.workers.follow(self.program, legs, &mut points, options, Measure::Affine)?;
        Ok(Attempt::new(points.cast(), &ends, true))
    }
}

impl Attempt {
    fn new(points: Points<f64>, ends: &[(PathEnd, f64)], fine: bool) -> Self {
        let records = ends.iter().map(|&(end, microseconds)| PathRecord {
            verified: end.is_good(),
            retracked: false,
            steps: end.steps,
            iterations: end.iterations,
            residual: end.residual,
            condition: end.condition,
            microseconds,
        });
        Self { points, records: records.collect(), fine: vec![fine; ends.len()] }
    }

    /// Adds the cost of further work to a slot.
    fn charge(&mut self, slot: usize, work: &PathRecord) {
        let record = &mut self.records[slot];
        record.steps += work.steps;
        record.iterations += work.iterations;
        record.microseconds += work.microseconds;
    }

    /// Puts an end of another attempt in a slot.
    fn take(&mut self, slot: usize, other: &Self, from: usize) {
        let PathRecord { verified, residual, condition, .. } = other.records[from];
        self.records[slot] = PathRecord { verified, residual, condition, ..self.records[slot] };
        self.points.set(slot, &other.points[from]);
        self.fine[slot] = other.fine[from];
    }
}

impl Move<'_> {
    fn slots(&self, plane: usize) -> std::ops::Range<usize> {
        plane * self.degree..(plane + 1) * self.degree
    }

    /// The random choices for one plane, apart for each `draw`.
    fn random(&self, plane: usize, draw: usize) -> Random {
        let seed = self.seed.wrapping_add((draw as u64) << 48);
        Random::new(seed, Purpose::Repair, self.first_index + plane as u64)
    }
}
