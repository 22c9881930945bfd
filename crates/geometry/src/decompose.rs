//! The irreducible decomposition: each dimension's witness set, broken up and put in order.

use std::cmp::Reverse;

use transect_core::C64;
use transect_core::algebra::System;
use transect_core::decomposition::{Component, Decomposition, Layer};
use transect_core::model::Model;
use transect_core::number::Dd;
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::random::{Purpose, Random};
use transect_core::samples::{ClaimedSet, FirstSet};
use transect_core::tolerances::RECORDED;
use transect_core::track::{Leg, Measure, Options};
use transect_scheduler::{Cancelled, Part, Routes, Sampler, Workers};

use crate::breakup::{Breakup, Effort, Piece, missing_points};
use crate::draft::Draft;
use crate::intersection::{Intersection, Side};
use crate::local::{Probe, multiplicity};
use crate::{Cascade, ClaimError, Gap, Remark, SearchError, WitnessSet, from_claim, restart};

/// The largest multiplicity that is computed from the dual space, whose cost is its fourth power.
const MOST_MULTIPLICITY: usize = 200;
/// The fixed planes that are tried for the order of components of one degree.
const FIXED_PLANES: u64 = 8;

/// Which components are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// All.
    All,
    /// Those of one dimension.
    Dimension(usize),
    /// Those of a dimension and of all higher ones.
    DownTo(usize),
    /// Those of the highest dimensions, until this index is among them.
    Through(usize),
}

/// Decomposes the sets of one system.
pub struct Decomposer<'a> {
    system: &'a System,
    workers: &'a Workers,
    seed: u64,
    found: Decomposition,
    effort: Effort,
}

impl<'a> Decomposer<'a> {
    /// Nothing is computed yet.
    pub fn new(system: &'a System, workers: &'a Workers, seed: u64) -> Self {
        let found = Decomposition { complete: true, ..Decomposition::default() };
        Self { system, workers, seed, found, effort: Effort::default() }
    }

    /// The components of the equations.
    pub fn of_equations(
        mut self,
        cascade: Cascade,
        scope: Scope,
    ) -> Result<Decomposition, SearchError> {
        let lowest = if let Scope::Dimension(dimension) | Scope::DownTo(dimension) = scope {
            dimension
        } else {
            0
        };
        let mut cascade = cascade.down_to(lowest);
        while !matches!(scope, Scope::Through(index) if index < self.found.components().count()) {
            let Some((set, lengths)) = cascade.next_layer()? else { break };
            if !matches!(scope, Scope::Dimension(wanted) if set.dimension() != Some(wanted)) {
                self.add(set, &lengths, false)?;
            }
        }
        self.effort.paths += cascade.paths();
        let rest = cascade.remainder().record();
        Ok(self.finish(&rest))
    }

    /// The pieces of an intersection, or those of one dimension. The system is that of both sides.
    pub fn of_intersection(
        mut self,
        [a, b]: [Side; 2],
        dimension: Option<usize>,
        most_paths: u64,
    ) -> Result<Decomposition, SearchError> {
        let mut search = Intersection::new(self.system, self.workers, self.seed, most_paths);
        for set in search.witness_sets(a, b)? {
            if dimension.is_none() || dimension == set.dimension() {
                self.add(set, &[], a.rounded || b.rounded)?;
            }
        }
        self.effort.paths += search.paths;
        let rest = WitnessSet::empty(self.system.variables().len(), search.gaps).record();
        Ok(self.finish(&rest))
    }

    /// The components of another program's witness set.
    pub fn of_claim(mut self, claim: &ClaimedSet) -> Result<Decomposition, ClaimError> {
        self.add(from_claim(self.system, claim, self.workers, self.seed)?, &[], true)?;
        let nothing = FirstSet::empty(self.system.variables().len(), Vec::new());
        Ok(self.finish(&nothing))
    }

    /// The components of a saved witness set. It is `foreign` if another program first wrote it.
    pub fn of_record(
        mut self,
        first: &FirstSet,
        foreign: bool,
    ) -> Result<Decomposition, ClaimError> {
        if first.dimension().is_some() {
            let mut set = restart::from_record(self.system, first, self.workers, self.seed)?;
            if first.complete && set.gaps.is_empty() {
                set.block = first.shown.clone();
            }
            self.add(set, &[], foreign)?;
        }
        Ok(self.finish(first))
    }

    fn finish(mut self, also: &FirstSet) -> Decomposition {
        self.take_warnings(also);
        Decomposition { loops: self.effort.loops, paths: self.effort.paths, ..self.found }
    }

    fn take_warnings(&mut self, set: &FirstSet) {
        self.found.complete &= set.complete;
        for warning in &set.warnings {
            if !self.found.warnings.contains(warning) {
                self.found.warnings.push(warning.clone());
            }
        }
    }

    /// Adds the components of one dimension. `lengths` has the multiplicities already known, and
    /// `rounded` says that the coefficients passed through double precision.
    fn add(
        &mut self,
        set: WitnessSet,
        lengths: &[Option<u32>],
        rounded: bool,
    ) -> Result<(), Cancelled> {
        let Some(dimension) = set.dimension() else { return Ok(()) };
        let _span = tracing::info_span!("breakup", dimension).entered();
        let random = &mut Random::new(self.seed, Purpose::Breakup, dimension as u64);
        let set = self.completed(set, random)?;
        let Some(sampler) = &set.sampler else { return Ok(()) };
        let mut components = Vec::new();
        for part in &sampler.parts {
            for piece in self.pieces(part, rounded, random)? {
                let points: Vec<_> = piece.points.iter().map(|&index| part.paths[index]).collect();
                let known = points.iter().map(|&path| lengths.get(path).copied().flatten());
                let multiplicity =
                    self.multiplicity(part, piece.points[0], known.flatten(), random)?;
                let Piece { trace_residual, verified, almost_splits, .. } = piece;
                components.push((
                    Component { points, multiplicity, trace_residual, verified },
                    almost_splits,
                ));
            }
        }
        let degree =
            |entry: &(Component, bool)| Reverse((entry.0.points.len(), entry.0.multiplicity));
        components.sort_by_key(degree);
        if components.windows(2).any(|pair| degree(&pair[0]) == degree(&pair[1])) {
            let keys = self.keys(sampler)?;
            let key = |each: &Component| {
                each.points.iter().map(|&p| keys[p]).fold(f64::INFINITY, f64::min)
            };
            components
                .sort_by(|a, b| degree(a).cmp(&degree(b)).then(key(&a.0).total_cmp(&key(&b.0))));
        }

        let mut set = set.record();
        if !set.complete {
            set.shown = set.start.clone();
        }
        self.take_warnings(&set);
        for (index, (component, almost_splits)) in
            (self.found.components().count()..).zip(&components)
        {
            let unsettled = component.multiplicity.is_none() && self.system.first_side().is_none();
            let doubts = [
                (!component.verified, "is not known to be one whole component"),
                (unsettled, "has a multiplicity that could not be settled"),
                (
                    *almost_splits,
                    "would split if the coefficients changed by a rounding error; they count as exact",
                ),
            ];
            let doubts = doubts.iter().filter(|doubt| doubt.0);
            self.found
                .warnings
                .extend(doubts.map(|doubt| format!("component {index} {}", doubt.1)));
            self.found.complete &= component.verified && !unsettled;
        }
        if !components.is_empty() {
            let components = components.into_iter().map(|entry| entry.0).collect();
            self.found.layers.push(Layer { set, components });
        }
        Ok(())
    }

    /// The set with the points that loops discover, if it fails the trace test.
    fn completed(
        &mut self,
        mut set: WitnessSet,
        random: &mut Random,
    ) -> Result<WitnessSet, Cancelled> {
        let gap = Gap::Trace { codimension: set.block.shape.codimension };
        let Some(sampler) = set.sampler.as_ref().filter(|_| set.gaps.contains(&gap)) else {
            return Ok(set);
        };
        let mut points = sampler.start().points.cast::<Dd>();
        for part in &sampler.parts {
            missing_points(self.workers, part, &mut self.effort, random)?
                .iter()
                .for_each(|x| points.push(x));
        }
        let added = points.len() - sampler.degree;
        if added == 0 {
            return Ok(set);
        }
        set.gaps.retain(|other| *other != gap);
        set.remarks.push(Remark::Discovered(added));
        let (model, plane) = (Model::new(self.system), sampler.plane.clone());
        let draft = Draft { model, plane, points, error: RECORDED, whole: false, gaps: set.gaps };
        Ok(WitnessSet { remarks: set.remarks, ..draft.finish(self.workers, random)? })
    }

    fn pieces(
        &mut self,
        part: &Part,
        rounded: bool,
        random: &mut Random,
    ) -> Result<Vec<Piece>, Cancelled> {
        if part.start.plane.dependent() == 0 {
            let alone = |index| Piece {
                points: vec![index],
                trace_residual: 0.0,
                verified: true,
                almost_splits: false,
            };
            return Ok((0..part.paths.len()).map(alone).collect());
        }
        let (workers, effort) = (self.workers, &mut self.effort);
        Breakup { workers, part, rounded, effort, random }.pieces()
    }

    /// That of the component through a point of a part, unless what is known disagrees.
    fn multiplicity(
        &self,
        part: &Part,
        index: usize,
        mut known: impl Iterator<Item = u32>,
        random: &mut Random,
    ) -> Result<Option<u32>, Cancelled> {
        if self.system.first_side().is_some() {
            return Ok(None);
        }
        let length = match known.next() {
            Some(length) => Some(length),
            None if part.reduced => Some(1),
            None => {
                let (plane, mut point) =
                    (&part.start.plane, part.start.points.subset::<Dd>(&[index]));
                let still = Leg::straight(plane, plane);
                let ends = self.workers.refine(
                    &part.program,
                    &[&still],
                    &mut point,
                    Measure::Projective,
                )?;
                let probe = &mut Probe::new(&point[0], ends[0].0.error, random);
                multiplicity(self.workers, &part.model, plane, probe, MOST_MULTIPLICITY)?
            }
        };
        Ok(length
            .filter(|&length| (length == 1) == part.reduced && known.all(|other| other == length)))
    }

    /// A number for each point, such that the least on a component does not depend on the seed.
    fn keys(&mut self, sampler: &Sampler) -> Result<Vec<f64>, Cancelled> {
        let mut points: Points<f64> = sampler.start().points;
        for index in (0..FIXED_PLANES).take_while(|_| sampler.plane.dependent() > 0) {
            let random = &mut Random::new(1, Purpose::Fixed, index);
            let plane = Plane::random(sampler.family, sampler.plane.free() - 1, random);
            let arrivals = sampler.move_to(
                self.workers,
                Options::FAITHFUL,
                Routes::Common,
                &[plane],
                0,
                index,
            )?;
            self.effort.paths += sampler.degree as u64;
            points = arrivals.points;
            if arrivals.complete[0] || !sampler.complete {
                break;
            }
        }
        let weights = Random::new(0, Purpose::Fixed, 2).units(points.width());
        let keys = points.iter().map(|point| {
            let terms =
                point.iter().zip(&weights).map(|(&x, &weight)| C64::from(weight * x / point[0]).re);
            terms.sum()
        });
        Ok(keys.collect())
    }
}
