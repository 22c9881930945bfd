//! Prepares a recorded first witness set for sampling.

use transect_core::algebra::System;
use transect_core::model::Model;
use transect_core::points::Points;
use transect_core::random::{Purpose, Random};
use transect_core::samples::FirstSet;
use transect_core::tolerances::RECORDED;
use transect_scheduler::{Sampler, Workers};

use crate::draft::Draft;
use crate::{ClaimError, WitnessSet};

/// The sampler of a set that is not empty. Its points are verified once more.
///
/// Fresh runs start from the record too, so a resumed run or a shard gets the same bits.
pub fn sampler(
    system: &System,
    first: &FirstSet,
    workers: &Workers,
    seed: u64,
) -> Result<Sampler, ClaimError> {
    let set = first.start.set(0);
    let sampler = from_record(system, first, workers, seed)?.sampler;
    let mut sampler = sampler.ok_or(ClaimError::NoPoints { points: set.shape.degree })?;
    let slots: Vec<_> = set.verified_points().map(|(slot, _)| slot).collect();
    sampler.parts.iter_mut().flat_map(|part| &mut part.paths).for_each(|path| *path = slots[*path]);
    let complete = first.complete && sampler.complete && sampler.degree == set.shape.degree;
    Ok(Sampler { degree: set.shape.degree, complete, ..sampler })
}

/// The witness set of the points that a record has, whatever it says about them.
pub(crate) fn from_record(
    system: &System,
    first: &FirstSet,
    workers: &Workers,
    seed: u64,
) -> Result<WitnessSet, ClaimError> {
    let model = Model::new(system);
    let plane = model.frame().import_plane(&first.start.planes).ok_or(ClaimError::ForeignPlane)?;
    let mut points = Points::new(model.variables() + 1);
    for (_, point) in first.start.set(0).verified_points() {
        points.push(&model.frame().import_point(point));
    }
    let draft =
        Draft { model, plane, points, error: RECORDED, whole: first.whole, gaps: Vec::new() };
    Ok(draft.finish(workers, &mut Random::new(seed, Purpose::Preparation, 1))?)
}
