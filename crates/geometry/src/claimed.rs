//! Checks a witness set that another program wrote, and prepares it for sampling.

use transect_core::C64;
use transect_core::algebra::System;
use transect_core::model::{Frame, Model};
use transect_core::number::{Complex, Dd};
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::random::{Purpose, Random};
use transect_core::samples::ClaimedSet;
use transect_core::tolerances::{FINE_SEPARATION, RESIDUAL, SEPARATION};
use transect_core::track::{Leg, Options};
use transect_scheduler::{Cancelled, Workers, coincidences};

use crate::regularity::regular_ends;
use crate::squaring;
use crate::witness::{Draft, Gap, WitnessSet};

/// Why a stated witness set is of no use at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ClaimError {
    /// The slices do not define a plane of the stated dimension.
    #[error("the witness set's {slices} linear equations are not independent")]
    DependentSlices {
        /// How many there are.
        slices: usize,
    },
    /// The set has a higher dimension than is stated.
    #[error("{equations} equations cannot define a set of codimension {codimension}")]
    TooFewEquations {
        /// How many there are.
        equations: usize,
        /// What the slices imply.
        codimension: usize,
    },
    /// Nothing is left after checking.
    #[error("none of the witness set's {points} points solves its equations on its plane")]
    NoPoints {
        /// How many it lists.
        points: usize,
    },
    /// A recorded start is not in the form that this release draws planes in.
    #[error("the saved witness set's plane is not in the form that this release samples from")]
    ForeignPlane,
    /// The work was stopped.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// The stated set, with its points refined. It may cover only some components of its dimension.
pub fn from_claim(
    system: &System,
    claim: &ClaimedSet,
    workers: &Workers,
    seed: u64,
) -> Result<WitnessSet, ClaimError> {
    let _span = tracing::info_span!("given witness set").entered();
    let random = &mut Random::new(seed, Purpose::Preparation, 0);
    let standard = Frame::standard(system);
    let dependent = ClaimError::DependentSlices { slices: claim.slices.len() };
    let (frame, plane) = graph_form(&standard, &claim.slices, 0).ok_or(dependent.clone())?;
    let draft =
        checked(Model::in_frame(system, frame.clone()), plane, &claim.points, workers, random)?;
    let given = draft.finish(workers, random)?;
    let Some(sampler) = &given.sampler else { return Ok(given) };

    // The given plane may be special, so sampling starts from a random one in the standard frame.
    let (variables, codimension) = (frame.order().len(), sampler.start.plane.free() - 1);
    let home = Plane::random(sampler.model.planes(), codimension, random);
    let (_, target) =
        graph_form(&frame, &slices(&standard, &home), codimension).ok_or(dependent)?;
    let (start, mover) = (&sampler.start, sampler.mover(workers, Options::CAREFUL));
    let arrivals = mover.move_to(std::slice::from_ref(&target), seed, random.bits() >> 1)?;
    let (target_frame, mut regular) = (&frame, Points::<Dd>::new(variables + 1));
    for (point, _) in arrivals.points.iter().zip(&arrivals.records).filter(|entry| entry.1.verified)
    {
        let reordered =
            standard.order().iter().map(|&variable| point[target_frame.position(variable)]);
        regular.push(&std::iter::once(point[0]).chain(reordered).collect::<Vec<_>>());
    }
    let mut gaps = given.gaps.clone();
    gaps.retain(|gap| !matches!(gap, Gap::NonReduced { .. }));
    if regular.len() < start.points.len() {
        gaps.push(Gap::LostPaths { codimension, paths: start.points.len() - regular.len() });
    }
    let (model, singular) = (Model::in_frame(system, standard), Points::new(variables + 1));
    let moved = Draft { model, plane: home, regular, singular, whole: false, gaps }
        .finish(workers, random)?;

    let WitnessSet { mut block, mut gaps, .. } = given;
    gaps.extend(moved.gaps.into_iter().filter(|gap| !gaps.contains(gap)).collect::<Vec<_>>());
    block.complete.fill(gaps.is_empty());
    let (degree, complete) = (block.shape.degree, gaps.is_empty());
    let sampler =
        moved.sampler.map(|sampler| transect_scheduler::Sampler { degree, complete, ..sampler });
    Ok(WitnessSet { block, gaps, remarks: Vec::new(), sampler })
}

/// Keeps the listed points that are distinct solutions on the plane.
fn checked(
    mut model: Model,
    plane: Plane,
    listed: &[Vec<C64>],
    workers: &Workers,
    random: &mut Random,
) -> Result<Draft, ClaimError> {
    let (equations, codimension) = (model.equations().to_vec(), plane.free() - 1);
    if equations.len() < codimension {
        return Err(ClaimError::TooFewEquations { equations: equations.len(), codimension });
    }
    let tracked = squaring::combine(&mut model, &equations, codimension, random);
    let program = Program::compile(&model, &tracked, &equations);
    let mut points = Points::<Dd>::new(model.variables() + 1);
    listed.iter().for_each(|point| points.push(&model.frame().import_point(point)));
    let is_regular =
        regular_ends(workers, &program, &Leg::straight(&plane, &plane), &mut points, random)?;
    let residuals = workers.residuals(&program, &mut points)?;
    let solves = |i: usize, limit: f64| residuals[i].iter().all(|&residual| residual <= limit);
    let mut keep: Vec<_> =
        (0..points.len()).map(|i| is_regular[i] && solves(i, RESIDUAL)).collect();
    let kept = points.iter().enumerate().filter(|&(i, _)| keep[i]);
    for (repeat, _) in coincidences(kept.map(|(i, point)| (i, point, FINE_SEPARATION))) {
        keep[repeat] = false;
    }
    let regular = points.subset::<Dd>(&(0..points.len()).filter(|&i| keep[i]).collect::<Vec<_>>());
    // Singular solutions are a true answer that cannot be verified, and no fault of the file.
    if regular.is_empty() && !(0..points.len()).any(|i| solves(i, SEPARATION)) {
        return Err(ClaimError::NoPoints { points: points.len() });
    }
    let rejected = points.len() - regular.len();
    let first = keep.iter().position(|&kept| !kept);
    let gaps = Vec::from_iter(first.map(|at| Gap::Rejected {
        points: rejected,
        of: points.len(),
        first: at + 1,
    }));
    Ok(Draft { model, plane, singular: Points::new(regular.width()), regular, whole: false, gaps })
}

/// A plane's equations in the user's coordinates, each as `[c, a...]`.
fn slices(frame: &Frame, plane: &Plane) -> Vec<Vec<C64>> {
    let units: Vec<_> = frame.units().collect();
    let rows = plane.graph().chunks_exact(plane.free()).zip(plane.free()..);
    let slices = rows.map(|(row, own)| {
        let coefficient = |position: usize| match row.get(position) {
            Some(&entry) => C64::from(entry) / units[position],
            None => C64::from(if position == own { -units[position].recip() } else { 0.0 }),
        };
        let positions = (0..frame.order().len()).map(|variable| frame.position(variable));
        std::iter::once(0).chain(positions).map(coefficient).collect()
    });
    slices.collect()
}

/// Solves slices for some variables, by elimination with complete pivoting. The first `fixed`
/// variables of the frame stay free; if those are all the free ones, the frame stays as it is.
fn graph_form(frame: &Frame, slices: &[Vec<C64>], fixed: usize) -> Option<(Frame, Plane)> {
    let units: Vec<_> = frame.units().collect();
    let columns = || std::iter::once(0).chain(frame.order().iter().map(|variable| variable + 1));
    let mut rows: Vec<Vec<C64>> = Vec::new();
    for slice in slices {
        let row: Vec<_> =
            columns().zip(&units).map(|(column, unit)| slice[column] * unit).collect();
        let largest = row[1..].iter().map(C64::l1_norm).fold(0.0, f64::max);
        rows.push(row.iter().map(|entry| entry / largest).collect());
    }
    let mut solved = std::collections::BTreeMap::new();
    for step in 0..rows.len() {
        let cells = (step..rows.len()).flat_map(|i| (fixed + 1..units.len()).map(move |j| (i, j)));
        let size = |&(i, j): &(usize, usize)| rows[i][j].l1_norm();
        let (i, j) = cells
            .max_by(|a, b| size(a).total_cmp(&size(b)))
            .filter(|cell| size(cell) > SEPARATION)?;
        rows.swap(step, i);
        let pivot: Vec<_> = rows[step].iter().map(|entry| entry / rows[step][j]).collect();
        for row in &mut rows {
            let factor = row[j];
            row.iter_mut().zip(&pivot).for_each(|(entry, p)| *entry -= factor * p);
        }
        rows[step] = pivot;
        solved.insert(j, step);
    }
    let free: Vec<_> = (0..units.len()).filter(|j| !solved.contains_key(j)).collect();
    let graph = solved.values().flat_map(|&i| free.iter().map(move |&j| (i, j)));
    let plane = Plane::new(free.len(), graph.map(|(i, j)| Complex::from(-rows[i][j])).collect());
    let order = free[1..].iter().chain(solved.keys()).map(|&position| frame.order()[position - 1]);
    Some((frame.reordered(order.collect()), plane))
}
