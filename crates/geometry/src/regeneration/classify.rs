//! Classifies a witness superset into solutions, junk points and nonsolutions.

use transect_core::model::{Form, Model};
use transect_core::number::Dd;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::random::Key;
use transect_core::tolerances::{ENDPOINT_ACCURACY, RESIDUAL, VANISHING};
use transect_scheduler::{Cancelled, Workers};

use super::settings::{CONFIRMATION_MARGIN, NEAR_MISS, VANISHING_OVER_ERROR};
use super::stage::{Nonsolutions, SingularEndpoint, Solutions, Stage, WitnessSuperset};
use crate::local::{LEAST_PERTURBATION, PerturbedPoint, multiplicity};
use crate::membership::{JUNK, NEAR_JUNK, Proximity, proximities};
use crate::witness::WitnessSet;

/// Judges points against the user's equations.
pub(super) struct Classifier<'a> {
    workers: &'a Workers,
    /// Evaluates the residuals of the user's equations.
    residual_evaluator: Program,
    /// Whether the search is within a given set. Other components of its equations may then pass
    /// through a solution, so that a single path can end at a singular one.
    confined: bool,
}

impl<'a> Classifier<'a> {
    pub fn new(workers: &'a Workers, model: &Model, confined: bool) -> Self {
        Self {
            workers,
            residual_evaluator: Program::compile(model, &[], model.equations()),
            confined,
        }
    }

    /// The stage of a superset, which does not imply the `remaining` equations. A solution that
    /// lies on one of the `higher` sets is junk.
    pub fn classify(
        &self,
        model: &Model,
        superset: WitnessSuperset,
        remaining: Vec<Form>,
        higher: &[WitnessSet],
        key: Key,
    ) -> Result<Stage, Cancelled> {
        let none = Points::new(superset.regular.width());
        let solutions = Solutions {
            points: none.clone(),
            multiplicities: Vec::new(),
            error: ENDPOINT_ACCURACY,
        };
        let nonsolutions = Nonsolutions {
            points: none,
            vanishing: Vec::new(),
            has_almost_solution: false,
            singular: 0,
            near_misses: 0,
        };
        let mut stage = Stage { superset, remaining, solutions, nonsolutions };
        self.classify_regular(model, &mut stage, key.part("regular"))?;
        self.classify_singular(model, &mut stage, higher, key.part("singular"))?;
        Ok(stage)
    }

    /// A regular point lies on no set of a higher dimension, so it cannot be junk.
    fn classify_regular(
        &self,
        model: &Model,
        stage: &mut Stage,
        key: Key,
    ) -> Result<(), Cancelled> {
        let Stage { superset, remaining, solutions, nonsolutions } = stage;
        let equations = model.equations().iter().enumerate();
        let columns: Vec<_> = equations
            .filter(|(_, form)| remaining.contains(form))
            .map(|(column, _)| column)
            .collect();
        let table = self.residuals(superset, superset.regular.clone())?;
        for ((point, error), residuals) in superset.regular.iter().zip(&superset.errors).zip(table)
        {
            let limit = VANISHING.min(VANISHING_OVER_ERROR * error);
            // On the whole space, no equation vanishes, however small cancellation makes it.
            let vanishes =
                |&column: &usize| !superset.tracked.is_empty() && residuals[column] <= limit;
            let mut vanishing: Vec<_> = columns.iter().map(vanishes).collect();
            // Near a multiple component, a residual is far smaller than the distance from it.
            if columns
                .iter()
                .any(|column| vanishes(column) && residuals[*column] > LEAST_PERTURBATION)
            {
                let mut perturbed = PerturbedPoint::new(point, CONFIRMATION_MARGIN * error, key);
                let confirmed = perturbed.vanishing(model, remaining);
                vanishing.iter_mut().zip(confirmed).for_each(|(vanishes, sure)| *vanishes &= sure);
            }
            if vanishing.iter().all(|&vanishes| vanishes) {
                solutions.points.push(point);
                solutions.multiplicities.push(Some(1));
            } else {
                nonsolutions.has_almost_solution |=
                    residuals.iter().all(|&residual| residual <= RESIDUAL);
                nonsolutions.points.push(point);
                nonsolutions.vanishing.push(vanishing);
            }
        }
        Ok(())
    }

    fn classify_singular(
        &self,
        model: &Model,
        stage: &mut Stage,
        higher: &[WitnessSet],
        key: Key,
    ) -> Result<(), Cancelled> {
        let Stage { superset, remaining, solutions, nonsolutions } = stage;
        let width = superset.regular.width();
        let table = self.residuals(
            superset,
            Points::collect(width, superset.singular.iter().map(|end| &end.point[..])),
        )?;
        let mut candidates = Vec::new();
        for (endpoint, residuals) in superset.singular.iter().zip(table) {
            self.workers.check_cancelled()?;
            let mut perturbed = PerturbedPoint::new(&endpoint.point, endpoint.error, key);
            if perturbed.solves(model, model.equations()) {
                candidates.push((endpoint, perturbed));
            } else if endpoint.paths > 1 && perturbed.solves(model, &superset.tracked) {
                nonsolutions.singular += 1;
                nonsolutions.near_misses +=
                    usize::from(residuals.iter().all(|&residual| residual <= NEAR_MISS));
            } else {
                // The mean of a cluster, or a regular point too ill-conditioned to confirm.
                tracing::trace!(endpoint.paths, endpoint.error, "an endpoint is no zero");
                superset.failed += endpoint.paths;
            }
        }

        let points = Points::collect(width, candidates.iter().map(|(end, _)| &end.point[..]));
        let to_higher = proximities(self.workers, higher, &points, key.part("junk test"))?;
        for ((endpoint, mut perturbed), Proximity { distance, certain }) in
            candidates.into_iter().zip(to_higher)
        {
            let SingularEndpoint { ref point, error, paths } = *endpoint;
            if distance <= JUNK {
                continue;
            }
            // Without equations to spare, as many paths end at a point as its multiplicity says.
            let mut known = remaining.is_empty().then_some(paths as u32);
            if distance <= NEAR_JUNK || !certain {
                // The local dimension test: the dual space of a junk point is infinite.
                known = multiplicity(self.workers, model, &superset.plane, &mut perturbed, paths)?;
                if known.is_none() {
                    superset.failed += if distance <= NEAR_JUNK { 0 } else { paths };
                    continue;
                }
            }
            if paths == 1 && !self.confined {
                tracing::trace!(error, distance, "a lone singular solution");
                superset.failed += 1;
            } else {
                solutions.points.push(point);
                solutions.multiplicities.push(known);
                solutions.error = solutions.error.max(error);
            }
        }
        Ok(())
    }

    fn residuals(
        &self,
        superset: &WitnessSuperset,
        mut points: Points<Dd>,
    ) -> Result<Vec<Vec<f64>>, Cancelled> {
        self.workers.on_plane(&self.residual_evaluator, &superset.plane).residuals(&mut points)
    }
}
