//! The linear trace test: whether points are the whole witness sets of some components.

use transect_core::C64;
use transect_core::number::{Complex, Dd, Scalar};
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::random::Random;
use transect_core::tolerances::TRACE;
use transect_core::track::{Curvature, Leg, Measure};

use crate::{Cancelled, Workers};

/// Whether the terms of one plane sum to zero, relative to their median.
pub(crate) fn sums_to_zero<S: Scalar>(curvatures: &[Curvature<S>], tolerance: f64) -> bool {
    // The median, since a point near a branch point has a term that would hide a wrong one.
    let size = |c: &Curvature<S>| C64::from(c.term).l1_norm() + c.scale;
    let mut sizes: Vec<f64> = curvatures.iter().map(size).collect();
    let Some(middle) = sizes.len().checked_sub(1).map(|last| last / 2) else { return true };
    let median = *sizes.select_nth_unstable_by(middle, f64::total_cmp).1;
    let sum = curvatures.iter().fold(Complex::<S>::real(0.0), |sum, c| sum + c.term);
    sum.abs() <= tolerance * median
}

/// The terms of regular points on a plane, in double-double.
pub(crate) fn fine_curvatures(
    workers: &Workers,
    program: &Program,
    plane: &Plane,
    mut points: Points<Dd>,
    random: &mut Random,
) -> Result<Vec<Curvature<Dd>>, Cancelled> {
    let shifted = plane.shifted(random);
    let (still, shift) = (Leg::straight(plane, plane), Leg::straight(plane, &shifted));
    workers.refine(program, &vec![&still; points.len()], &mut points, Measure::Affine)?;
    workers.curvatures(program, &vec![&shift; points.len()], &mut points)
}

/// Whether regular points on a plane are all the points of the components that they lie on.
pub fn passes_trace_test(
    workers: &Workers,
    program: &Program,
    plane: &Plane,
    points: Points<Dd>,
    random: &mut Random,
) -> Result<bool, Cancelled> {
    Ok(sums_to_zero(&fine_curvatures(workers, program, plane, points, random)?, TRACE))
}
