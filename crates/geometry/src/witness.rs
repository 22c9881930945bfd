//! A first witness set, with whatever could not be verified about it.

use transect_core::model::Model;
use transect_core::number::Dd;
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::random::Random;
use transect_core::samples::{Block, FirstSet, PathRecord};
use transect_core::track::{Leg, Measure};
use transect_scheduler::{
    Arrivals, Cancelled, Coverage, Sampler, Section, SmallComponents, Workers, passes_trace_test,
};

use crate::regularity::regular_ends;
use crate::squaring;

/// A reason why a witness set is not known to be complete.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Gap {
    /// Some points are singular solutions.
    #[error(
        "non-reduced components, where the equations vanish more than once, hold {points} of \
         the witness points; such components cannot be sampled"
    )]
    NonReduced {
        /// How many.
        points: usize,
    },
    /// Some paths did not end in a named way.
    #[error(
        "{paths} of the paths to codimension {codimension} could not be followed to an end, \
         so points or whole components may be missing"
    )]
    LostPaths {
        /// The stage at which they were lost.
        codimension: usize,
        /// How many.
        paths: usize,
    },
    /// The points are not all those of their components.
    #[error("the points in codimension {codimension} fail the trace test, so some are missing")]
    Trace {
        /// The stage at which the test failed.
        codimension: usize,
    },
    /// Some points could not be confirmed.
    #[error(
        "left out {points} of the {of} points as repeated, singular, or not on the equations and \
         the plane; the first is number {first}"
    )]
    Rejected {
        /// How many were left out.
        points: usize,
        /// How many there were.
        of: usize,
        /// The first that was left out, counted from 1.
        first: usize,
    },
}

/// Something that could make a verified answer differ from the one that the user has in mind.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Remark {
    /// Isolated solutions were ruled out only up to this distance, in scaled coordinates.
    #[error(
        "an isolated solution over {0:.0e} times further out than the coefficients suggest \
         could not be told from a point at infinity"
    )]
    Horizon(f64),
    /// A set of this dimension fails to solve the equations by about a rounding error.
    #[error(
        "a set of dimension {0} solves the equations almost but not exactly; coefficients count \
         as exact, so write rounded ones as fractions or with 40 digits"
    )]
    AlmostSolution(usize),
}

/// The witness set of one dimension of a system.
#[derive(Clone, Debug)]
pub struct WitnessSet {
    /// The plane and its points in the user's coordinates. The empty set has no plane.
    pub block: Block,
    /// Empty if the set is complete and verified.
    pub gaps: Vec<Gap>,
    /// What the user should know, though it does not make the set incomplete.
    pub remarks: Vec<Remark>,
    /// What moves it to other planes; none for the empty set.
    pub sampler: Option<Sampler>,
}

impl WitnessSet {
    /// The witness set of the empty set.
    pub(crate) fn empty(variables: usize, gaps: Vec<Gap>) -> Self {
        Self { block: Block::empty(variables), gaps, remarks: Vec::new(), sampler: None }
    }

    /// The set as plain data, from which [`sampler`](crate::sampler) starts again.
    pub fn record(self) -> FirstSet {
        let start = self.sampler.as_ref().map(|sampler| {
            let Section { plane, points } = sampler.start.clone();
            let records =
                vec![PathRecord { verified: true, ..PathRecord::default() }; points.len()];
            let arrivals = Arrivals { points, records, complete: vec![sampler.complete] };
            arrivals.export(sampler.model.frame(), sampler.shape(), &[plane], 0)
        });
        FirstSet {
            start: start.unwrap_or_else(|| self.block.clone()),
            shown: self.block,
            whole: self.sampler.is_none_or(|sampler| matches!(sampler.coverage, Coverage::Whole)),
            complete: self.gaps.is_empty(),
            certain: self.gaps.iter().all(|gap| matches!(gap, Gap::NonReduced { .. })),
            warnings: self
                .gaps
                .iter()
                .map(ToString::to_string)
                .chain(self.remarks.iter().map(ToString::to_string))
                .collect(),
        }
    }
}

/// Solutions on a plane, from which a witness set is to be made.
pub(crate) struct Draft {
    pub model: Model,
    pub plane: Plane,
    pub regular: Points<Dd>,
    /// Points on non-reduced components.
    pub singular: Points<Dd>,
    /// Whether these are meant to be all components of their dimension.
    pub whole: bool,
    pub gaps: Vec<Gap>,
}

impl Draft {
    /// Chooses the equations to track, and verifies the points on them once more.
    pub fn finish(
        mut self,
        workers: &Workers,
        random: &mut Random,
    ) -> Result<WitnessSet, Cancelled> {
        let codimension = self.plane.free() - 1;
        let still = Leg::straight(&self.plane, &self.plane);
        let equations = self.model.equations().to_vec();
        let few = squaring::spanning_equations(&self.model, &self.plane, &self.regular);
        let mut choices = [&few, &equations].into_iter().peekable();
        let (tracked, program, points, good) = loop {
            let chosen = choices.next().unwrap_or(&equations);
            let tracked = squaring::combine(&mut self.model, chosen, codimension, random);
            let program = Program::compile(&self.model, &tracked, &equations);
            let mut points = self.regular.clone();
            let regular = regular_ends(workers, &program, &still, &mut points, random)?;
            let ends = workers.refine(
                &program,
                &vec![&still; points.len()],
                &mut points,
                Measure::Affine,
            )?;
            let good = (0..points.len()).filter(|&i| regular[i] && ends[i].0.is_good());
            let good: Vec<_> = good.map(|i| (i, ends[i].0)).collect();
            if good.len() == points.len() || choices.peek().is_none() {
                break (tracked, program, points, good);
            }
        };
        if good.len() < points.len() {
            let first =
                1 + good.iter().zip(0..).take_while(|(entry, index)| entry.0 == *index).count();
            self.gaps.push(Gap::Rejected {
                points: points.len() - good.len(),
                of: points.len(),
                first,
            });
        }
        tracing::debug!(multiply_adds = ?program.operations(), "compiled");
        let mut points = points.subset::<Dd>(&good.iter().map(|entry| entry.0).collect::<Vec<_>>());
        let start = Section { plane: self.plane.clone(), points: points.cast() };
        let traced = self.plane.dependent() == 0
            || passes_trace_test(workers, &program, &self.plane, points.clone(), random)?;
        if !traced && !self.gaps.contains(&Gap::Trace { codimension }) {
            self.gaps.push(Gap::Trace { codimension });
        }
        if !self.singular.is_empty() {
            self.gaps.push(Gap::NonReduced { points: self.singular.len() });
        }
        // Planes can only be held to a trace test that their start has passed.
        let coverage = if !traced || (self.whole && self.gaps.is_empty()) {
            Coverage::Whole
        } else {
            let equations = (&self.model, &tracked[..], &program);
            Coverage::Components(SmallComponents::find(workers, equations, &start, random)?)
        };

        let measures = good.iter().map(|(_, end)| (end.residual, end.condition));
        let residuals = workers.residuals(&program, &mut self.singular)?;
        let singular =
            residuals.iter().map(|row| (row.iter().copied().fold(0.0, f64::max), f64::INFINITY));
        let records = measures.chain(singular).map(|(residual, condition)| PathRecord {
            verified: true,
            residual,
            condition,
            ..PathRecord::default()
        });
        self.singular.iter().for_each(|point| points.push(point));
        let (degree, complete) = (points.len(), self.gaps.is_empty());
        let (model, variant) = (self.model, None);
        let sampler =
            Sampler { model, tracked, variant, program, start, coverage, degree, complete };
        let arrivals = Arrivals {
            points: points.cast(),
            records: records.collect(),
            complete: vec![complete],
        };
        let block = arrivals.export(sampler.model.frame(), sampler.shape(), &[self.plane], 0);
        Ok(WitnessSet { block, gaps: self.gaps, remarks: Vec::new(), sampler: Some(sampler) })
    }
}
