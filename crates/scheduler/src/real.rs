//! Decides which points on a real plane are real.
//!
//! Points of real equations come in conjugate pairs, and a real one is its own partner. So a point
//! counts as real if no other is nearer to its conjugate, and Newton's method from its real part
//! converges to it without gaining an imaginary part beyond its own error.

use transect_core::number::{Complex, Dd, Scalar};
use transect_core::plane::Plane;
use transect_core::points::{Points, distance, norm};
use transect_core::tolerances::{IMAGINARY_OVER_ERROR, NEARLY_REAL, SEPARATION};
use transect_core::track::{Leg, Measure, Precision};

use crate::{Arrivals, Cancelled, Part, Workers};

/// Makes the real points of a part exactly real. A plane with an undecided point is incomplete.
pub(crate) fn settle(
    workers: &Workers,
    part: &Part,
    planes: &[Plane],
    arrivals: &mut Arrivals,
) -> Result<(), Cancelled> {
    let degree = arrivals.records.len() / planes.len().max(1);
    let Arrivals { points, complete, .. } = &*arrivals;
    let unpaired = |&slot: &usize| {
        // On an incomplete plane, a missing point could be the partner.
        if !complete[slot / degree] || imaginary(&points[slot]) > NEARLY_REAL {
            return false;
        }
        let conjugate: Vec<_> = points[slot].iter().map(|x| x.conj()).collect();
        let own = distance(&conjugate, &points[slot]);
        let mut others = (0..degree).map(|path| slot - slot % degree + path);
        !others.any(|other| distance(&conjugate, &points[other]) < own)
    };
    let slots = (0..planes.len())
        .flat_map(|plane| part.paths.iter().map(move |path| plane * degree + path));
    let candidates: Vec<_> = slots.filter(unpaired).collect();
    let stills: Vec<_> = planes.iter().map(|plane| Leg::straight(plane, plane)).collect();
    let open = decide::<f64>(workers, part, &stills, candidates, arrivals)?;
    for slot in decide::<Dd>(workers, part, &stills, open, arrivals)? {
        (arrivals.records[slot].verified, arrivals.complete[slot / degree]) = (false, false);
    }
    Ok(())
}

/// Decides what it can in one precision, and gives the other slots.
fn decide<S: Precision>(
    workers: &Workers,
    part: &Part,
    stills: &[Leg],
    slots: Vec<usize>,
    arrivals: &mut Arrivals,
) -> Result<Vec<usize>, Cancelled> {
    let (degree, mut points) =
        (arrivals.records.len() / stills.len().max(1), Points::<S>::new(arrivals.points.width()));
    slots.iter().for_each(|&slot| points.push(&real_part(&arrivals.points[slot])));
    let legs: Vec<_> = slots.iter().map(|slot| &stills[slot / degree]).collect();
    let ends = workers.refine(&part.program, &legs, &mut points, Measure::Affine)?;
    let mut open = Vec::new();
    for ((slot, point), (end, _)) in slots.into_iter().zip(points.iter()).zip(ends) {
        let rounded: Vec<_> = point.iter().map(|x| x.cast()).collect();
        let found = end.is_good() && distance(&rounded, &arrivals.points[slot]) <= SEPARATION;
        let excess = imaginary(point) / (end.error + S::ROUNDOFF);
        if found && excess <= *IMAGINARY_OVER_ERROR.start() {
            arrivals.points.set(slot, &real_part(point));
        } else if !(found && excess > *IMAGINARY_OVER_ERROR.end() && imaginary(&rounded) > 0.0) {
            open.push(slot);
        }
    }
    Ok(open)
}

fn real_part<S: Scalar>(point: &[Complex<S>]) -> Vec<Complex<S>> {
    let affine = point[1..].iter().map(|&x| Complex::new((x / point[0]).re, S::constant(0.0)));
    std::iter::once(Complex::real(1.0)).chain(affine).collect()
}

/// The relative size of the imaginary part of a finite point.
fn imaginary<S: Scalar>(point: &[Complex<S>]) -> f64 {
    let parts = point.iter().map(|&x| (x * point[0].conj()).im.to_f64());
    parts.map(|part| part * part).sum::<f64>().sqrt() / (norm(point) * point[0].abs())
}
