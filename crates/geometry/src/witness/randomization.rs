//! Randomization: reduces a system to as many equations as its set's codimension.

use transect_core::C64;
use transect_core::model::{Form, Jet, Model};
use transect_core::number::{Complex, Dd};
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::random::Random;

use super::settings::INDEPENDENT_GRADIENT;

/// Equations of low degree whose gradients span the plane's directions at every regular point.
///
/// Tracking fewer equations is faster, and ends are still checked against all of them.
pub(crate) fn spanning_equations(model: &Model, plane: &Plane, points: &Points<Dd>) -> Vec<Form> {
    let (equations, codimension) = (model.equations(), plane.codimension());
    if equations.len() <= codimension || points.is_empty() {
        return equations.to_vec();
    }
    let mut chosen = vec![false; equations.len()];
    for point in points.iter() {
        let jets = model.jets(equations, point);
        let mut span: Vec<Vec<C64>> = Vec::new();
        let (old, new): (Vec<_>, Vec<_>) = (0..equations.len()).partition(|&index| chosen[index]);
        let mut taken =
            old.into_iter().chain(new).filter(|&i| extend_span(&mut span, along(plane, &jets[i])));
        let taken: Vec<_> = taken.by_ref().take(codimension).collect();
        if taken.len() == codimension {
            taken.into_iter().for_each(|index| chosen[index] = true);
        }
    }
    if !chosen.contains(&true) {
        return equations.to_vec();
    }
    equations.iter().zip(chosen).filter_map(|(&form, chosen)| chosen.then_some(form)).collect()
}

/// The relative gradient in the plane's free coordinates.
fn along(plane: &Plane, jet: &Jet) -> Vec<C64> {
    let (free, dependent) = jet.gradient.split_at(plane.free());
    let mut row = free.to_vec();
    for (slope, entries) in dependent.iter().zip(plane.graph().chunks_exact(plane.free())) {
        row.iter_mut().zip(entries).for_each(|(sum, &entry)| *sum += slope * C64::from(entry));
    }
    // The floor keeps a gradient that is all rounding noise from being scaled up.
    row.iter().map(|entry| entry / jet.steepness.max(f64::EPSILON)).collect()
}

/// Adds a row to an orthonormal list, if it is independent of it.
pub(crate) fn extend_span(span: &mut Vec<Vec<C64>>, mut row: Vec<C64>) -> bool {
    for unit in span.iter() {
        let share: C64 = unit.iter().zip(&row).map(|(a, b)| a.conj() * b).sum();
        row.iter_mut().zip(unit).for_each(|(entry, a)| *entry -= share * a);
    }
    let length = row.iter().map(C64::norm_sqr).sum::<f64>().sqrt();
    if length > INDEPENDENT_GRADIENT {
        span.push(row.iter().map(|entry| entry / length).collect());
    }
    length > INDEPENDENT_GRADIENT
}

/// `count` random combinations of equations given by rising degree, in the affine sense. The
/// surplus ones, of lowest degree, are added to each of the others.
///
/// Far from the origin, an equation of high degree is often tiny in projective coordinates. Powers
/// of the homogenising coordinate shrink with it; other fillers would drown it in rounding noise.
pub(crate) fn randomize(
    model: &mut Model,
    equations: &[Form],
    count: usize,
    random: &mut Random,
) -> Vec<Form> {
    let (surplus, kept) = equations.split_at(equations.len() - count);
    let filler = model.add_linear(&[Complex::real(1.0)]);
    kept.iter().map(|&lead| combination(model, lead, surplus, filler, random)).collect()
}

/// `lead` plus random multiples of the others, whose degrees are not higher.
fn combination(
    model: &mut Model,
    lead: Form,
    others: &[Form],
    filler: Form,
    random: &mut Random,
) -> Form {
    if others.is_empty() {
        return lead;
    }
    let others = others.iter().map(|&form| (form, random.unit()));
    let terms: Vec<_> = others.chain([(lead, Complex::real(1.0))]).collect();
    model.add_combination(&terms, filler)
}
