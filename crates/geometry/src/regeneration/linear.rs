//! The first stage: all linear equations at once, which need no paths.

use transect_core::C64;
use transect_core::model::{Form, Model};
use transect_core::number::Complex;
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::random::Key;
use transect_core::tolerances::ENDPOINT_ACCURACY;
use transect_scheduler::{Cancelled, Workers};

use super::stage::WitnessSuperset;
use crate::witness::extend_span;

/// The point where clearly independent linear equations meet a plane. Without any, or if that point
/// is in doubt, it is a random point of the whole space.
pub(super) fn linear_superset(
    workers: &Workers,
    model: &Model,
    key: Key,
) -> Result<WitnessSuperset, Cancelled> {
    let linear: Vec<_> =
        model.equations().iter().copied().filter(|&f| model.degree(f) == 1).collect();
    let jets = model.jets(&linear, &vec![Complex::<f64>::real(1.0); model.variables() + 1]);
    let mut span = Vec::new();
    let independent = linear.iter().zip(&jets).filter(|(_, jet)| {
        let slopes = &jet.gradient[1..];
        let size: f64 = slopes.iter().map(C64::l1_norm).sum();
        extend_span(&mut span, slopes.iter().map(|slope| slope / size).collect())
    });
    let superset = solution(
        workers,
        model,
        independent.map(|(&form, _)| form).collect(),
        key.nth("attempt", 0),
    )?;
    if superset.errors[0] <= ENDPOINT_ACCURACY {
        Ok(superset)
    } else {
        solution(workers, model, Vec::new(), key.nth("attempt", 1))
    }
}

fn solution(
    workers: &Workers,
    model: &Model,
    linear: Vec<Form>,
    key: Key,
) -> Result<WitnessSuperset, Cancelled> {
    let random = &mut key.stream();
    let plane = Plane::random(model.planes(), linear.len(), random);
    let guess = plane.point(&random.units(plane.free()));
    let program = Program::compile(model, &linear, &[]);
    WitnessSuperset::of_regular(
        workers,
        linear,
        &program,
        plane,
        Points::collect(guess.len(), [&guess[..]]),
    )
}
