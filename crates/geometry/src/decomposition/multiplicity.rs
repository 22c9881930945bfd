//! The multiplicity of an irreducible component.

use transect_core::number::Dd;
use transect_core::random::Key;
use transect_core::track::Measure;
use transect_scheduler::{Cancelled, Workers};

use crate::local::{PerturbedPoint, multiplicity};
use crate::witness::DeflationGroup;

/// The largest multiplicity that is computed from the dual space, whose cost is its fourth power.
const MOST_MULTIPLICITY: usize = 200;

/// The multiplicity of the component through one point of a group. `known` has what the search
/// found at the component's points. None if those disagree, with each other or with the deflation.
pub(super) fn multiplicity_of(
    workers: &Workers,
    group: &DeflationGroup,
    index: usize,
    mut known: impl Iterator<Item = u32>,
    key: Key,
) -> Result<Option<u32>, Cancelled> {
    let found = match known.next() {
        Some(first) => Some(first),
        None if group.reduced => Some(1),
        None => {
            let mut point = group.points.subset::<Dd>(&[index]);
            let refined = workers
                .on_plane(&group.program, &group.plane)
                .refine(&mut point, Measure::Projective)?;
            let perturbed = &mut PerturbedPoint::new(&point[0], refined[0].error, key);
            multiplicity(workers, &group.model, &group.plane, perturbed, MOST_MULTIPLICITY)?
        }
    };
    Ok(found.filter(|&found| (found == 1) == group.reduced && known.all(|other| other == found)))
}
