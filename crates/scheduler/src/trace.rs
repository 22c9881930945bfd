//! The linear trace test: whether points are the whole witness sets of some components.

use transect_core::C64;
use transect_core::model::{Form, Model};
use transect_core::number::{Complex, Dd, Scalar};
use transect_core::plane::Plane;
use transect_core::points::{Points, norm};
use transect_core::program::Program;
use transect_core::random::Random;
use transect_core::tolerances::{SEPARATION, TRACE, VANISHING};
use transect_core::track::{Curvature, Leg, Measure};

use crate::{Cancelled, Section, Workers};

/// Whether the terms of one plane sum to zero.
pub(crate) fn sums_to_zero<S: Scalar>(curvatures: &[Curvature<S>]) -> bool {
    // The median, since a point near a branch point has a term that would hide a wrong one.
    let size = |c: &Curvature<S>| C64::from(c.term).l1_norm() + c.scale;
    let mut sizes: Vec<f64> = curvatures.iter().map(size).collect();
    let Some(middle) = sizes.len().checked_sub(1).map(|last| last / 2) else { return true };
    let median = *sizes.select_nth_unstable_by(middle, f64::total_cmp).1;
    let sum = curvatures.iter().fold(Complex::<S>::real(0.0), |sum, c| sum + c.term);
    sum.abs() <= TRACE * median
}

/// The terms of regular points on a plane, in double-double.
fn fine_curvatures(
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
    Ok(sums_to_zero(&fine_curvatures(workers, program, plane, points, random)?))
}

/// Components so small that all their paths could jump onto a sibling together. That would give
/// whole components again, which the trace test passes.
#[derive(Clone, Debug, Default)]
pub struct SmallComponents {
    /// Those of degree 1, which have linear equations to check ends against.
    lines: Vec<Line>,
    /// The paths on those of degree 2, which are tracked with care from the start.
    pub(crate) paired: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Line {
    path: usize,
    /// Each of unit norm.
    equations: Vec<Vec<C64>>,
}

impl SmallComponents {
    /// Finds them among the components of regular points; `tracked` are the program's forms.
    pub fn find(
        workers: &Workers,
        (model, tracked, program): (&Model, &[Form], &Program),
        section: &Section,
        random: &mut Random,
    ) -> Result<Self, Cancelled> {
        let curvatures =
            fine_curvatures(workers, program, &section.plane, section.points.cast(), random)?;
        let size = |path: usize| curvatures[path].term.abs();
        // Far below the terms of curved components, however distant their points.
        let negligible = |term: f64, path: usize| {
            term <= VANISHING * TRACE * (size(path) + curvatures[path].scale)
        };
        let (flat, mut curved): (Vec<_>, Vec<_>) =
            (0..curvatures.len()).partition(|&path| negligible(size(path), path));
        let lines = flat.into_iter().map(|path| {
            let equations = model.jets(tracked, &section.points[path]).into_iter().map(|jet| {
                let length = jet.gradient.iter().map(C64::norm_sqr).sum::<f64>().sqrt();
                jet.gradient.iter().map(|entry| entry / length).collect()
            });
            Line { path, equations: equations.collect() }
        });
        curved.sort_by(|&a, &b| size(a).total_cmp(&size(b)));
        let cancels = |pair: &&[usize]| {
            negligible((curvatures[pair[0]].term + curvatures[pair[1]].term).abs(), pair[0])
        };
        Ok(Self {
            lines: lines.collect(),
            paired: curved.windows(2).filter(cancels).flatten().copied().collect(),
        })
    }

    /// The paths on lines whose ends, given by path, have left them.
    pub(crate) fn strays<'a>(&self, end: impl Fn(usize) -> &'a [Complex<f64>]) -> Vec<usize> {
        let holds = |line: &Line| {
            let point = end(line.path);
            line.equations.iter().all(|row| {
                let value: C64 = row.iter().zip(point).map(|(a, &x)| a * C64::from(x)).sum();
                value.l1_norm() <= SEPARATION * norm(point)
            })
        };
        self.lines.iter().filter(|line| !holds(line)).map(|line| line.path).collect()
    }
}
