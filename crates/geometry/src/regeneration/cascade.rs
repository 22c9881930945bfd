//! Goes down the stages, and tries one again where it may lack points.

use transect_core::model::Model;
use transect_core::random::{Key, Purpose};
use transect_core::status::Status;
use transect_scheduler::Cancelled;

use super::budget::{SearchError, check_size};
use super::checkpoints::Checkpoints;
use super::choice::EquationChoice;
use super::classify::Classifier;
use super::cut::Cutter;
use super::evidence;
use super::linear::linear_superset;
use super::settings::ATTEMPTS;
use super::stage::{Stage, WitnessSuperset};
use crate::problem::Problem;
use crate::witness::{DeflationGroup, WitnessPoints, WitnessSet};

/// How far down a search goes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Depth {
    /// To the first dimension that has solutions.
    Highest,
    /// To this dimension.
    DownTo(usize),
}

/// What the cascade does next.
enum Next {
    /// Begin with the linear equations.
    Begin,
    /// Begin with this superset.
    Classify(WitnessSuperset),
    /// Cut this stage.
    Cut(Stage),
    Stop,
}

/// The stages of one search.
pub(crate) struct Cascade<'a> {
    cutter: Cutter<'a>,
    classifier: Classifier<'a>,
    /// The equations, with the forms of all stages so far.
    model: Model,
    most_paths: u64,
    depth: Depth,
    /// The largest ratio of two terms of a sum, after scaling.
    imbalance: f64,
    key: Key,
    next: Next,
    status: Status,
}

/// The witness points of one dimension, and their multiplicities where the search shows them.
pub(crate) struct StageSolutions {
    pub points: WitnessPoints,
    pub multiplicities: Vec<Option<u32>>,
}

/// Says whether the solutions of a stage are fit to be a witness set.
pub(crate) type Confirmation<'a> = dyn FnMut(StageSolutions) -> Result<bool, Cancelled> + 'a;

impl<'a> Cascade<'a> {
    /// A search for the solutions of a problem's equations.
    pub fn new(
        problem: &'a Problem,
        depth: Depth,
        checkpoints: Option<&'a dyn Checkpoints>,
    ) -> Self {
        let Problem { equations, workers, .. } = problem;
        let (model, imbalance) =
            (equations.model().clone(), equations.frame().imbalance(equations.system()));
        let has_constant = model.equations().iter().any(|&equation| model.degree(equation) == 0);
        Self {
            cutter: Cutter { workers, checkpoints, confined: false, paths: 0 },
            classifier: Classifier::new(workers, &model, false),
            model,
            most_paths: problem.most_paths,
            depth,
            imbalance,
            key: Key::new(problem.seed, Purpose::Search),
            next: if has_constant { Next::Stop } else { Next::Begin },
            status: Status::default(),
        }
    }

    /// A search of every dimension, for the solutions of a model's equations within the set of a
    /// group of witness points. The model must have the group's forms.
    pub fn within(
        problem: &'a Problem,
        model: Model,
        group: &DeflationGroup,
        key: Key,
    ) -> Result<Self, Cancelled> {
        let (workers, DeflationGroup { tracked, program, plane, points, .. }) =
            (&problem.workers, group);
        let first = WitnessSuperset::of_regular(
            workers,
            tracked.clone(),
            program,
            plane.clone(),
            points.cast(),
        )?;
        Ok(Self {
            cutter: Cutter { workers, checkpoints: None, confined: true, paths: 0 },
            classifier: Classifier::new(workers, &model, true),
            model,
            most_paths: problem.most_paths,
            depth: Depth::DownTo(0),
            imbalance: 1.0,
            key,
            next: Next::Classify(first),
            status: Status::default(),
        })
    }

    /// The paths of the stages so far.
    pub fn paths(&self) -> u64 {
        self.cutter.paths
    }

    /// The status of the stages so far.
    pub fn status(&self) -> &Status {
        &self.status
    }

    /// The solutions of the next stage that has any. Those on the `higher` sets are junk.
    ///
    /// A stage is tried again on another plane if `confirm` refuses its solutions. It is asked only
    /// about a stage that leaves no doubt, and nothing else is returned after it has agreed.
    pub fn next_solutions(
        &mut self,
        higher: &[WitnessSet],
        confirm: &mut Confirmation,
    ) -> Result<Option<StageSolutions>, SearchError> {
        loop {
            let stage = match std::mem::replace(&mut self.next, Next::Stop) {
                Next::Begin => {
                    let first = linear_superset(
                        self.cutter.workers,
                        &self.model,
                        self.key.part("linear stage"),
                    )?;
                    self.first_stage(first)?
                }
                Next::Classify(first) => self.first_stage(first)?,
                Next::Cut(last) => self.stage_after(&last, higher, confirm)?,
                Next::Stop => return Ok(None),
            };
            let goes_on = self.goes_on_from(&stage);
            self.status = self.status_after(&stage);
            let found = self.solutions_of(&stage, higher, self.status.clone());
            if goes_on && !stage.nonsolutions.points.is_empty() {
                self.next = Next::Cut(stage);
            }
            if found.is_some() {
                return Ok(found);
            }
        }
    }

    fn solutions_of(
        &self,
        Stage { superset, solutions, .. }: &Stage,
        higher: &[WitnessSet],
        status: Status,
    ) -> Option<StageSolutions> {
        (!solutions.points.is_empty()).then(|| StageSolutions {
            points: WitnessPoints {
                plane: superset.plane.clone(),
                points: solutions.points.clone(),
                error: solutions.error,
                exhaustive: higher.is_empty() && !self.cutter.confined,
                status,
            },
            multiplicities: solutions.multiplicities.clone(),
        })
    }

    fn status_after(&self, stage: &Stage) -> Status {
        let (mut status, goes_on) = (self.status.clone(), self.goes_on_from(stage));
        status.inherit(&evidence::status(stage, goes_on, self.paths(), self.imbalance));
        status
    }

    fn first_stage(&self, superset: WitnessSuperset) -> Result<Stage, Cancelled> {
        let equations = self.model.equations().iter().copied();
        let remaining = equations.filter(|form| !superset.tracked.contains(form)).collect();
        self.classifier.classify(
            &self.model,
            superset,
            remaining,
            &[],
            self.key.part("first stage"),
        )
    }

    /// Cuts the nonsolutions of a stage. Of attempts that all leave a doubt, it takes the one with
    /// the most points.
    fn stage_after(
        &mut self,
        last: &Stage,
        higher: &[WitnessSet],
        confirm: &mut Confirmation,
    ) -> Result<Stage, SearchError> {
        let mut choice = EquationChoice::lowest(last);
        let attempts = if self.status.is_complete() { ATTEMPTS } else { 1 };
        let (mut attempt, mut best) = (0, None::<Stage>);
        // A later attempt must not hide solutions that could not be confirmed by losing them.
        let mut least_solutions = 0;
        loop {
            let key = self.key.nth("stage", last.superset.tracked.len() + 1);
            let key = key.nth("attempt", attempt).nth("equations", choice.count());
            let form = choice.randomization(&mut self.model, &mut key.stream());
            let remaining = choice.remaining();
            check_size(&self.model, last, form, &remaining, self.most_paths)?;
            let superset =
                self.cutter.cut(&mut self.model, last, form, attempt, key.part("cut"))?;
            let stage = self.classifier.classify(
                &self.model,
                superset,
                remaining,
                higher,
                key.part("classification"),
            )?;
            let doubt = evidence::lack_of_points(&stage, self.goes_on_from(&stage));
            tracing::debug!(solutions = stage.solutions.points.len(), ?doubt, "classified a stage");

            let fails_again = attempt > 0 && doubt.is_some();
            if (self.is_hampered(&stage) || stage.nonsolutions.near_misses > 0 || fails_again)
                && choice.widen()
            {
                tracing::debug!("cutting with all remaining equations instead");
                continue;
            }
            if doubt.is_none() && stage.solutions.points.len() >= least_solutions {
                let solutions = self.solutions_of(&stage, higher, self.status_after(&stage));
                if solutions.map_or(Ok(true), &mut *confirm)? {
                    return Ok(stage);
                }
                least_solutions = stage.solutions.points.len();
            }
            attempt += 1;
            let stage = best.take().filter(|old| old.points() >= stage.points()).unwrap_or(stage);
            if attempt == attempts {
                return Ok(stage);
            }
            best = Some(stage);
        }
    }

    /// Whether singular points are in the way of later stages. No path starts from a singular
    /// nonsolution, and paths would end on a singular solution's component, nearly along it.
    fn is_hampered(&self, stage: &Stage) -> bool {
        let Stage { superset, nonsolutions, .. } = stage;
        let has_singular_solutions = stage.points() > superset.regular.len();
        self.goes_on_from(stage)
            && (nonsolutions.singular > 0
                || (has_singular_solutions && !nonsolutions.points.is_empty()))
    }

    fn goes_on_from(&self, stage: &Stage) -> bool {
        match self.depth {
            Depth::Highest => stage.dimension() > 0 && stage.solutions.points.is_empty(),
            Depth::DownTo(lowest) => stage.dimension() > lowest,
        }
    }
}
