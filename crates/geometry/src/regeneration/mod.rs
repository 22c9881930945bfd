//! The witness set of each dimension, one equation at a time.
//!
//! Hauenstein, Sommese and Wampler, "Regenerative cascade homotopies for solving polynomial
//! systems" (2011). Stage `k` holds the witness points of a set of codimension `k` that contains
//! every solution not yet found. Those of them that solve the whole system, and lie on no component
//! of a higher dimension, are a witness set. The others are cut further.

mod checkpoints;
mod choice;
mod cut;
mod limit;
mod linear;
mod paths;
mod sort;
mod stage;

use transect_core::algebra::System;
use transect_core::model::Model;
use transect_core::number::{Dd, Scalar};
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::random::{Purpose, Random};
use transect_core::tolerances::INFINITY;
use transect_core::track::{Leg, Measure};
use transect_scheduler::{Cancelled, Part, Sampler, Workers};

pub use checkpoints::Checkpoints;
pub use limit::{MOST_PATHS, SearchError};

use stage::{Ends, Limit, Stage};

use crate::draft::Draft;
use crate::witness::{Gap, Remark, WitnessSet};

/// Solutions nearer than this matter in practice, so not having ruled them out is worth a warning.
const NEAR_HORIZON: f64 = 1e7;
/// A horizon this near is the rule among thousands of paths, some of which leave very slowly. In a
/// search of at most so many it is rare, and counts as a gap.
const SUSPECT_HORIZON: (f64, u64) = (1e4, 200);
/// Terms that differ by more than this after scaling balance only far out, so solutions are to be
/// expected as far away as their ratio.
const LOPSIDED: f64 = 1e6;

/// A witness set, and the multiplicities of its points as far as they are known.
type Found = (WitnessSet, Vec<Option<u32>>);

/// The search for a system's witness sets, from the highest dimension down.
pub struct Cascade<'a> {
    workers: &'a Workers,
    checkpoints: Option<&'a dyn Checkpoints>,
    most_paths: u64,
    /// The last dimension to visit; if none, the first that has solutions.
    lowest: Option<usize>,
    /// The user's equations alone, and with the forms of the stages.
    plain: Model,
    model: Model,
    /// The largest ratio of two terms of a sum, after scaling.
    imbalance: f64,
    /// Evaluates the user's equations.
    judge: Program,
    random: Random,
    stage: Option<Stage>,
    /// Whether the search is within a given set. Other components of its equations may then pass
    /// through a solution, so that a single path can end at a singular one.
    confined: bool,
    /// Whether the current stage's solutions are still to be given.
    fresh: bool,
    /// The sets found so far.
    higher: Vec<Sampler>,
    gaps: Vec<Gap>,
    remarks: Vec<Remark>,
    paths: u64,
}

impl<'a> Cascade<'a> {
    /// A search that is refused if a stage needs more than `most_paths`.
    pub fn new(system: &System, workers: &'a Workers, seed: u64, most_paths: u64) -> Self {
        let model = Model::new(system);
        Self {
            imbalance: model.frame().imbalance(system),
            ..Self::of_model(model, workers, seed, most_paths)
        }
    }

    /// A search for the solutions of a model's equations within the set of a part.
    pub(crate) fn within(
        model: Model,
        part: &Part,
        workers: &'a Workers,
        seed: u64,
        most_paths: u64,
    ) -> Result<Self, Cancelled> {
        let remaining = (0..model.equations().len()).collect();
        let mut cascade = Self {
            confined: true,
            fresh: true,
            ..Self::of_model(model, workers, seed, most_paths).down_to(0)
        };
        let (plane, mut regular) = (part.start.plane.clone(), part.start.points.cast());
        let still = Leg::straight(&plane, &plane);
        let ends = workers.refine(
            &part.program,
            &vec![&still; regular.len()],
            &mut regular,
            Measure::Affine,
        )?;
        let errors = ends.iter().map(|end| end.0.error + Dd::ROUNDOFF).collect();
        let (tracked, horizon) = (part.tracked.clone(), f64::INFINITY);
        let ends = Ends {
            tracked,
            plane,
            regular,
            errors,
            singular: Vec::new(),
            horizon,
            lost: 0,
            traced: true,
        };
        cascade.stage = Some(cascade.sort(ends, remaining)?);
        Ok(cascade)
    }

    fn of_model(model: Model, workers: &'a Workers, seed: u64, most_paths: u64) -> Self {
        Self {
            workers,
            checkpoints: None,
            most_paths,
            lowest: None,
            imbalance: 1.0,
            judge: Program::compile(&model, &[], model.equations()),
            plain: model.clone(),
            model,
            random: Random::new(seed, Purpose::FirstSet, 0),
            stage: None,
            confined: false,
            fresh: false,
            higher: Vec::new(),
            gaps: Vec::new(),
            remarks: Vec::new(),
            paths: 0,
        }
    }

    /// The same, but it keeps its work there, and does not repeat what it finds there.
    pub fn with_checkpoints(self, checkpoints: Option<&'a dyn Checkpoints>) -> Self {
        Self { checkpoints, ..self }
    }

    /// The witness set of a dimension, or else of the highest. It may be empty.
    pub fn witness_set(self, dimension: Option<usize>) -> Result<WitnessSet, SearchError> {
        let mut cascade = Self { lowest: dimension, ..self };
        while let Some((set, _)) = cascade.next_layer()? {
            if dimension.is_none() || dimension == set.dimension() {
                return Ok(set);
            }
        }
        Ok(cascade.remainder())
    }

    pub(crate) fn down_to(self, lowest: usize) -> Self {
        Self { lowest: Some(lowest), ..self }
    }

    /// The paths of the stages so far.
    pub(crate) fn paths(&self) -> u64 {
        self.paths
    }

    /// The empty set, with the doubts so far.
    pub(crate) fn remainder(self) -> WitnessSet {
        WitnessSet { remarks: self.remarks, ..WitnessSet::empty(self.model.variables(), self.gaps) }
    }

    /// The next dimension that has components.
    pub(crate) fn next_layer(&mut self) -> Result<Option<Found>, SearchError> {
        let _span = tracing::info_span!("first witness set").entered();
        let Some((plane, points, error)) = self.next_solutions()? else { return Ok(None) };
        let (model, whole, gaps) = (self.plain.clone(), self.higher.is_empty(), self.gaps.clone());
        let set = Draft { model, plane, points, error, whole, gaps }
            .finish(self.workers, &mut self.random)?;
        let mut set = WitnessSet { remarks: self.remarks.clone(), ..set };
        let lengths = self.stage.as_ref().map_or(Vec::new(), |stage| stage.lengths.clone());
        set.doubt_simple_points(&lengths);
        self.higher.extend(set.sampler.clone());
        Ok(Some((set, lengths)))
    }

    /// The plane and the solutions of the next stage that has any, and the singular ones' error.
    pub(crate) fn next_solutions(
        &mut self,
    ) -> Result<Option<(Plane, Points<Dd>, f64)>, SearchError> {
        if self.model.equations().iter().any(|&equation| self.model.degree(equation) == 0) {
            return Ok(None);
        }
        loop {
            let stage = match self.stage.take() {
                None => self.linear_stage()?,
                Some(stage) if std::mem::take(&mut self.fresh) => stage,
                Some(last) if last.open.is_empty() || !self.goes_below(&last) => {
                    self.stage = Some(last);
                    return Ok(None);
                }
                Some(last) => self.next_stage(&last)?,
            };
            self.take_doubts(&stage);
            let stage = self.stage.insert(stage);
            if !stage.solutions.is_empty() {
                return Ok(Some((stage.ends.plane.clone(), stage.solutions.clone(), stage.error)));
            }
        }
    }

    fn take_doubts(&mut self, stage: &Stage) {
        let (dimension, horizon) = (stage.ends.plane.dependent(), stage.ends.horizon);
        self.gaps.extend(self.gaps_of(stage));
        // In a positive dimension, the trace test vouches for what lies beyond the horizon.
        let suspect = (horizon < SUSPECT_HORIZON.0 && self.paths <= SUSPECT_HORIZON.1)
            || (self.imbalance > LOPSIDED
                && horizon < (SUSPECT_HORIZON.0 * self.imbalance).min(INFINITY.recip()));
        if dimension == 0 && suspect {
            self.gaps.push(Gap::Horizon(libm::log10(horizon) as i32));
        } else if dimension == 0 && horizon < NEAR_HORIZON {
            self.remarks.push(Remark::Horizon(horizon));
        }
        self.remarks.extend(stage.almost.then_some(Remark::AlmostSolution(dimension)));
    }

    fn goes_below(&self, stage: &Stage) -> bool {
        let dimension = stage.ends.plane.dependent();
        self.lowest.map_or(dimension > 0 && stage.solutions.is_empty(), |lowest| dimension > lowest)
    }

    fn gaps_of(&self, stage: &Stage) -> Vec<Gap> {
        let codimension = stage.ends.tracked.len();
        match stage.ends.lost
            + if self.goes_below(stage) { stage.blocked } else { stage.near_misses }
        {
            0 if stage.ends.traced => Vec::new(),
            0 => vec![Gap::Trace { codimension }],
            paths => vec![Gap::LostPaths { codimension, paths }],
        }
    }
}
