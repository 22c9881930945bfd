//! Trace sums in double-double, each judged against the errors of its own terms.
//!
//! On a generic plane, the terms of some points sum to zero exactly if those are the points of
//! whole components. A smallest such set is therefore one component.

use transect_core::number::{Complex, Dd, Scalar};
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::random::Random;
use transect_core::tolerances::{ROUNDED_TRACE, TRACE, TRACE_OVER_NOISE};
use transect_core::track::{Leg, Measure};
use transect_scheduler::{Cancelled, Section, Workers};

/// The sum of the terms of some points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trace {
    pub sum: Complex<Dd>,
    /// What errors could make of a sum that is zero.
    pub tolerance: f64,
    /// The sum of the terms' sizes, and the least of them.
    size: f64,
    least: f64,
}

impl std::ops::Add for Trace {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            sum: self.sum + other.sum,
            tolerance: self.tolerance + other.tolerance,
            size: self.size + other.size,
            least: self.least.min(other.least),
        }
    }
}

impl Trace {
    pub fn empty() -> Self {
        Self { sum: Complex::real(0.0), tolerance: 0.0, size: 0.0, least: f64::INFINITY }
    }

    pub fn of(terms: &[Self], points: &[usize]) -> Self {
        points.iter().fold(Self::empty(), |sum, &point| sum + terms[point])
    }

    pub fn is_zero(&self) -> bool {
        self.sum.abs() <= self.tolerance
    }

    /// Whether the sum is zero, and would not be without any one of its terms.
    pub fn passes(&self) -> bool {
        self.is_zero() && self.tolerance <= TRACE.sqrt() * self.least
    }

    /// The terms of one point on two planes, as one.
    pub fn joined(self, other: Self) -> Self {
        Self { least: self.least + other.least, ..self + other }
    }

    pub fn residual(&self) -> f64 {
        self.sum.abs() / self.size
    }

    /// The same, for equations whose coefficients are only right to double precision.
    pub fn rounded(self) -> Self {
        Self { tolerance: self.tolerance.max(ROUNDED_TRACE * self.size), ..self }
    }
}

/// The term of each point on a plane.
pub(crate) fn terms(
    workers: &Workers,
    program: &Program,
    section: &Section,
    random: &mut Random,
) -> Result<Vec<Trace>, Cancelled> {
    let (plane, mut points) = (&section.plane, section.points.cast::<Dd>());
    let shifted = plane.shifted(random);
    let (still, shift) = (Leg::straight(plane, plane), Leg::straight(plane, &shifted));
    let (stills, shifts) = (vec![&still; points.len()], vec![&shift; points.len()]);
    let ends = workers.refine(program, &stills, &mut points, Measure::Projective)?;
    let curvatures = workers.curvatures(program, &shifts, &mut points)?;
    let terms = curvatures.iter().map(|curvature| {
        let size = curvature.term.abs() + curvature.scale;
        Trace {
            sum: curvature.term,
            tolerance: TRACE_OVER_NOISE * Dd::ROUNDOFF * size,
            size,
            least: size,
        }
    });
    let mut terms: Vec<_> = terms.collect();
    // A term's error is measured, by moving its point as far as that point's own error.
    for _ in 0..2 {
        let mut pushed: Points<Dd> = points.clone();
        for (index, (end, _)) in ends.iter().enumerate() {
            let push = end.error.max(4.0 * Dd::ROUNDOFF);
            pushed[index].iter_mut().for_each(|x| *x = *x + random.unit().scale(push).cast());
        }
        for (term, other) in
            terms.iter_mut().zip(workers.curvatures(program, &shifts, &mut pushed)?)
        {
            term.tolerance += TRACE_OVER_NOISE * (term.sum - other.term).abs();
        }
    }
    Ok(terms)
}
