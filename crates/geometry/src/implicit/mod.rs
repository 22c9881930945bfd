//! Equations of a set, or of its projection, by interpolating samples of rising degree.

mod basis;
mod cloud;
mod comparison;
mod echelon;
mod equation;
mod fractions;
mod interpolate;
mod null_space;
mod obstacle;
mod sample;
mod settings;
mod shorten;
mod text;

use transect_core::record::WitnessRecord;
use transect_core::status::Status;
use transect_scheduler::Cancelled;

use crate::decomposition::decompose_record;
use crate::problem::Problem;
use crate::witness::ImportError;
use basis::monomial_count;
use cloud::Cloud;
use comparison::{ImageComparison, compare};
use equation::Equation;
pub use obstacle::Obstacle;
use settings::MOST_MONOMIALS;

/// The equations that were found.
#[derive(Clone, Debug)]
pub struct Implicit {
    /// By rising degree, in the input syntax without `;`. Each vanishes on the set.
    pub equations: Vec<String>,
    /// Whether a file of the equations names every kept variable, and first does so in their order.
    pub names_in_order: bool,
    /// What is known about the set and its components.
    pub status: Status,
    /// Why the equations are not verified to cut out exactly the set, if they are not.
    pub obstacle: Option<Obstacle>,
    /// Whether the image is the whole space, and so has no equations.
    pub fills_space: bool,
}

/// The equations of a witness set's reduced set, projected on the distinct variables `kept`.
pub fn implicitize(
    problem: &Problem,
    record: &WitnessRecord,
    kept: &[usize],
) -> Result<Implicit, ImportError> {
    let _span = tracing::info_span!("implicitize").entered();
    let names: Vec<_> =
        kept.iter().map(|&v| problem.equations.system().variables()[v].clone()).collect();
    // Each component needs its own share of samples, and has an image of its own dimension.
    let decomposition = decompose_record(problem, record)?;
    let clouds = decomposition
        .components()
        .map(|(set, each)| Cloud::new(problem, kept, &set.witness_of(each)));
    let mut clouds = clouds.collect::<Result<Vec<_>, _>>()?;

    let (mut equations, mut obstacle, status) = (Vec::new(), None, decomposition.status);
    if !clouds.is_empty() {
        obstacle = search(problem, &names, &mut clouds, &mut equations).err();
    } else if status.is_complete() {
        equations.push(Equation::one(kept.len()));
    }
    if obstacle == Some(Obstacle::Cancelled) {
        return Err(Cancelled.into());
    }
    Ok(Implicit {
        equations: equations.iter().map(|each| text::equation(each, &names)).collect(),
        names_in_order: text::names_in_order(&equations, names.len()),
        fills_space: !clouds.is_empty() && equations.is_empty() && obstacle.is_none(),
        status,
        obstacle,
    })
}

/// Adds the equations of each degree in turn, until they cut out the image of the clouds.
fn search(
    problem: &Problem,
    names: &[String],
    clouds: &mut [Cloud],
    equations: &mut Vec<Equation>,
) -> Result<(), Obstacle> {
    let variables = names.len();
    let images = clouds.iter_mut().map(Cloud::image).collect::<Result<Vec<_>, _>>()?;
    if images.iter().any(|image| image.dimension == variables) {
        return Ok(());
    }
    // The least, since a smaller image may lie within a larger one and need no more equations.
    let codimension = images.iter().map(|image| variables - image.dimension).min().unwrap_or(0);
    // Cones over a set cut it out, and have at most its degree. A hypersurface needs just that.
    let highest = images.iter().map(|image| image.source_degree).sum::<usize>() as u32;
    let is_hypersurface = codimension == 1 && variables == problem.equations.variables();

    let mut inconclusive = None;
    for degree in if is_hypersurface { highest } else { 1 }..=highest {
        let _span = tracing::debug_span!("interpolating", degree).entered();
        let count = monomial_count(variables, degree);
        if count > MOST_MONOMIALS {
            return Err(inconclusive.unwrap_or(Obstacle::TooManyMonomials {
                degree,
                variables,
                count,
                most: MOST_MONOMIALS,
            }));
        }
        let new = interpolate::equations(clouds, equations, variables, degree)?;
        if new.is_empty() && inconclusive.is_some() {
            // Without a comparison to go by, a degree that adds nothing is the best sign of the end.
            break;
        }
        let has_grown = !new.is_empty();
        equations.extend(new);
        shorten::shorten(equations, degree);
        if has_grown && equations.len() >= codimension {
            inconclusive = match compare(problem, names.to_vec(), equations, &images)? {
                ImageComparison::Exact => return Ok(()),
                ImageComparison::Larger => None,
                ImageComparison::Inconclusive(obstacle) => Some(obstacle),
            };
        }
    }
    Err(inconclusive.unwrap_or(Obstacle::Larger))
}
