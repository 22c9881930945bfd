//! Whether two witness sets, on any two planes, are those of the same components.

use transect_core::random::{Key, Purpose};
use transect_core::record::WitnessRecord;
use transect_core::track::Preset;
use transect_scheduler::Rerouting;

use super::matching::matches;
use crate::problem::Problem;
use crate::witness::{ImportError, WitnessSet};

/// Moves the first set to the plane of the second, and tells whether it has that set's points there.
/// Both must have a positive dimension.
pub fn have_same_components(
    problem: &Problem,
    first: &WitnessRecord,
    second: &WitnessRecord,
) -> Result<bool, ImportError> {
    if first.shape() != second.shape() {
        return Ok(false);
    }
    let first = WitnessSet::from_record(problem, first)?;
    let second = WitnessSet::from_record(problem, second)?;
    let key = Key::new(problem.seed, Purpose::Membership).part("comparison");
    let target = [second.plane().clone()];
    let moved =
        first.move_to(&problem.workers, Preset::Safe, Rerouting::Together, &target, key, 0)?;
    let matched = matches(&moved.points, &second.points().points);
    Ok(moved.complete[0] && matched.len() == second.shape().degree)
}
