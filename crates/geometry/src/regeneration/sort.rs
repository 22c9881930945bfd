//! Sorts the ends of a stage: solutions, junk, and points that are to be cut further.

use transect_core::number::Dd;
use transect_core::points::Points;
use transect_core::tolerances::{
    JUNK, LEAST_DISTURBANCE, LIMIT, NEAR_JUNK, NEAR_MISS, RESIDUAL, VANISHING, VANISHING_OVER_ERROR,
};
use transect_scheduler::Cancelled;

use super::{Cascade, Ends, Limit, Stage};
use crate::local::{Probe, multiplicity};
use crate::membership::distances;

impl Cascade<'_> {
    /// The stage of these ends, which do not imply the `remaining` equations.
    pub(super) fn sort(&mut self, ends: Ends, remaining: Vec<usize>) -> Result<Stage, Cancelled> {
        let width = ends.regular.width();
        let mut stage = Stage {
            open: Points::new(width),
            vanishing: Vec::new(),
            solutions: Points::new(width),
            lengths: Vec::new(),
            error: LIMIT,
            blocked: 0,
            near_misses: 0,
            almost: false,
            remaining,
            ends,
        };
        let table = self.workers.residuals(&self.judge, &mut stage.ends.regular.clone())?;
        for ((point, error), row) in stage.ends.regular.iter().zip(&stage.ends.errors).zip(table) {
            let limit = VANISHING.min(VANISHING_OVER_ERROR * error);
            // On the whole space, no equation vanishes, however small cancellation makes it.
            let vanishes =
                |&equation: &usize| !stage.ends.tracked.is_empty() && row[equation] <= limit;
            let mut vanishing: Vec<_> = stage.remaining.iter().map(vanishes).collect();
            // Near a multiple component, a residual is far smaller than the distance from it.
            if stage
                .remaining
                .iter()
                .any(|index| vanishes(index) && row[*index] > LEAST_DISTURBANCE)
            {
                let forms: Vec<_> =
                    stage.remaining.iter().map(|&index| self.model.equations()[index]).collect();
                let confirmed = Probe::new(point, 10.0 * error, &mut self.random)
                    .vanishing(&self.model, &forms);
                vanishing.iter_mut().zip(confirmed).for_each(|(vanishes, sure)| *vanishes &= sure);
            }
            if vanishing.iter().all(|&vanishes| vanishes) {
                stage.solutions.push(point);
                stage.lengths.push(Some(1));
            } else {
                stage.almost |= row.iter().all(|&residual| residual <= RESIDUAL);
                stage.open.push(point);
                stage.vanishing.push(vanishing);
            }
        }
        self.sort_singular(&mut stage)?;
        Ok(stage)
    }

    fn sort_singular(&mut self, stage: &mut Stage) -> Result<(), Cancelled> {
        let Ends { tracked, plane, singular, lost, .. } = &mut stage.ends;
        let mut candidates = Vec::new();
        let mut points = Points::<Dd>::collect(
            stage.open.width(),
            singular.iter().map(|limit| &limit.point[..]),
        );
        for (limit, residuals) in
            singular.iter().zip(self.workers.residuals(&self.judge, &mut points)?)
        {
            self.workers.check_cancelled()?;
            let mut probe = Probe::new(&limit.point, limit.error, &mut self.random);
            if probe.solves(&self.model, self.model.equations()) {
                candidates.push((limit, probe));
            } else if limit.paths > 1 && probe.solves(&self.model, tracked) {
                stage.blocked += 1;
                stage.near_misses +=
                    usize::from(residuals.iter().all(|&residual| residual <= NEAR_MISS));
            } else {
                // The mean of a cluster, or a regular point too ill-conditioned to confirm.
                tracing::trace!(
                    limit.paths,
                    limit.error,
                    size = limit.point[0].abs(),
                    "no solution"
                );
                *lost += limit.paths;
            }
        }
        let points =
            Points::collect(stage.open.width(), candidates.iter().map(|entry| &entry.0.point[..]));
        let distances = distances(self.workers, &self.higher, &points, &mut self.random)?;
        for ((Limit { point, error, paths }, mut probe), (distance, certain)) in
            candidates.into_iter().zip(distances)
        {
            // Without equations to spare, as many paths end at a point as its multiplicity says.
            let mut length = stage.remaining.is_empty().then_some(*paths as u32);
            if distance <= JUNK {
                continue;
            } else if distance <= NEAR_JUNK || !certain {
                length = multiplicity(self.workers, &self.model, plane, &mut probe, *paths)?;
                if length.is_none() {
                    *lost += if distance <= NEAR_JUNK { 0 } else { *paths };
                    continue;
                }
            }
            if *paths == 1 && !self.confined {
                tracing::trace!(error, distance, "a lone singular solution");
                *lost += 1;
            } else {
                stage.solutions.push(point);
                stage.lengths.push(length);
                stage.error = stage.error.max(*error);
            }
        }
        Ok(())
    }
}
