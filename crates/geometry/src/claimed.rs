//! Checks a witness set that another program wrote, and prepares it for sampling.

use transect_core::C64;
use transect_core::algebra::System;
use transect_core::model::{Frame, Model};
use transect_core::number::Dd;
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::random::{Purpose, Random};
use transect_core::samples::ClaimedSet;
use transect_core::tolerances::{ACCURACY, FINE_SEPARATION, RECORDED, RESIDUAL, SEPARATION};
use transect_core::track::{Leg, Options};
use transect_scheduler::{Cancelled, Routes, Sampler, Workers, coincidences};

use crate::draft::Draft;
use crate::regularity::regular_ends;
use crate::slices::{graph_form, reframed, slices};
use crate::squaring;
use crate::witness::{Gap, WitnessSet};

/// The errors that are tried for a listed singular point, which has fewer digits than it shows.
const SINGULAR_ERRORS: [f64; 4] = [1e-14, 1e-11, 1e-8, 1e-6];

/// A faithful path is slow on every plane if it starts near its sibling, which can triple the time of
/// a run. So many starts are then tried, each on at most so many paths and planes.
const STARTS: usize = 3;
const TRIAL_PATHS: usize = 2000;
const TRIAL_PLANES: usize = 16;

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
    from_claim_in(system, Frame::standard(system), claim, workers, seed)
}

/// The same, with the frame that it is to be moved in.
pub(crate) fn from_claim_in(
    system: &System,
    standard: Frame,
    claim: &ClaimedSet,
    workers: &Workers,
    seed: u64,
) -> Result<WitnessSet, ClaimError> {
    let _span = tracing::info_span!("given witness set").entered();
    let random = &mut Random::new(seed, Purpose::Preparation, 0);
    let dependent = ClaimError::DependentSlices { slices: claim.slices.len() };
    let (frame, plane) = graph_form(&standard, &claim.slices, 0).ok_or(dependent)?;
    let draft = checked(Model::in_frame(system, frame), plane, &claim.points, workers, random)?;
    let given = draft.finish(workers, random)?;
    let Some(sampler) = &given.sampler else { return Ok(given) };

    // The given plane may be special, so sampling starts from a random one in the standard frame.
    let mut start = || rehomed(system, &standard, (sampler, &given.gaps), workers, seed, random);
    let mut moved = start()?;
    // A doubt stands, since another start might only hide it.
    if sampler.is_wary() && sampler.degree <= TRIAL_PATHS && moved.gaps.is_empty() {
        let mut least = effort(&moved, workers, seed)?;
        for _ in 1..STARTS {
            let other = start()?;
            let cost = effort(&other, workers, seed)?;
            if cost < least {
                (moved, least) = (other, cost);
            }
        }
    }
    let mut block = given.block;
    block.complete.fill(moved.gaps.is_empty());
    let sampler = moved.sampler.map(|sampler| Sampler { degree: block.shape.degree, ..sampler });
    Ok(WitnessSet { block, sampler, ..moved })
}

/// A set with its gaps, moved to a random plane in another frame.
fn rehomed(
    system: &System,
    standard: &Frame,
    (sampler, gaps): (&Sampler, &[Gap]),
    workers: &Workers,
    seed: u64,
    random: &mut Random,
) -> Result<WitnessSet, ClaimError> {
    let (frame, codimension) = (&sampler.frame, sampler.plane.free() - 1);
    let variables = frame.order().len();
    let home = Plane::random(sampler.family, codimension, random);
    let (_, target) = graph_form(frame, &slices(standard, &home), codimension)
        .ok_or(ClaimError::DependentSlices { slices: variables - codimension })?;
    let index = random.bits() >> 1;
    let arrivals =
        sampler.move_to(workers, Options::CAREFUL, Routes::Any, &[target], seed, index)?;
    let (mut points, mut gaps) = (Points::<Dd>::new(variables + 1), gaps.to_vec());
    for (point, _) in arrivals.points.iter().zip(&arrivals.records).filter(|entry| entry.1.verified)
    {
        points.push(&reframed(point, frame, standard));
    }
    if points.len() < sampler.degree {
        gaps.push(Gap::LostPaths { codimension, paths: sampler.degree - points.len() });
    }
    let model = Model::in_frame(system, standard.clone());
    let draft = Draft { model, plane: home, points, error: ACCURACY, whole: false, gaps };
    Ok(draft.finish(workers, random)?)
}

/// The steps that some planes take from a start, and the most if it is in any doubt.
fn effort(start: &WitnessSet, workers: &Workers, seed: u64) -> Result<u64, Cancelled> {
    let Some(sampler) = start.sampler.as_ref().filter(|_| start.gaps.is_empty()) else {
        return Ok(u64::MAX);
    };
    let planes = (TRIAL_PATHS / sampler.degree).min(TRIAL_PLANES);
    let block = sampler.sample(workers, seed, 0..planes as u64)?;
    Ok(block.paths.iter().map(|path| u64::from(path.steps)).sum())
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
    let mut draft =
        Draft { model, plane, points: points.clone(), error: 0.0, whole: false, gaps: Vec::new() };
    let still = Leg::straight(&draft.plane, &draft.plane);
    let is_regular = regular_ends(workers, &program, &still, &mut points, random)?;
    let residuals = workers.residuals(&program, &mut points)?;
    let solves = |i: usize, limit: f64| residuals[i].iter().all(|&residual| residual <= limit);
    let mut keep: Vec<_> =
        (0..points.len()).map(|i| is_regular[i] && solves(i, RESIDUAL)).collect();
    for error in SINGULAR_ERRORS {
        draft.error = error;
        let rest = (0..keep.len()).filter(|&i| !is_regular[i] && !keep[i]).collect();
        for group in draft.deflated(workers, rest, random)? {
            for (&member, point) in group.members.iter().zip(group.points.iter()) {
                points.set(member, point);
                keep[member] = true;
            }
        }
    }
    let kept = points.iter().enumerate().filter(|&(i, _)| keep[i]);
    for (repeat, _) in coincidences(kept.map(|(i, point)| (i, point, FINE_SEPARATION))) {
        keep[repeat] = false;
    }
    let kept = points.subset::<Dd>(&(0..points.len()).filter(|&i| keep[i]).collect::<Vec<_>>());
    // Singular solutions that cannot be verified are no fault of the file.
    if kept.is_empty() && !(0..points.len()).any(|i| solves(i, SEPARATION)) {
        return Err(ClaimError::NoPoints { points: points.len() });
    }
    let rejected = points.len() - kept.len();
    let first = keep.iter().position(|&kept| !kept);
    let gaps = Vec::from_iter(first.map(|at| Gap::Rejected {
        points: rejected,
        of: points.len(),
        first: at + 1,
    }));
    Ok(Draft { points: kept, error: RECORDED, gaps, ..draft })
}
