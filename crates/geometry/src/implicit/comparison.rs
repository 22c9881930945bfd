//! Whether equations cut out exactly the image, by decomposing them.

use transect_core::algebra::System;
use transect_core::decomposition::{Component, PureDimensionalSet};
use transect_scheduler::Cancelled;

use super::cloud::Image;
use super::equation::Equation;
use super::obstacle::Obstacle;
use super::settings::ON_COMPONENT;
use crate::decomposition::{Selection, decompose};
use crate::membership::membership;
use crate::problem::{Equations, Problem};
use crate::regeneration::SearchError;
use crate::witness::ImportError;

/// How the zeros of some equations compare with the image.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum ImageComparison {
    /// The zeros are the image, and reduced.
    Exact,
    /// The zeros have another component or a multiple one, so further equations are needed.
    Larger,
    /// The zeros lack part of the image, or could not be compared with it.
    Inconclusive(Obstacle),
}

/// Compares the zeros of equations in the kept variables with the images of a problem's components.
///
/// A component that holds a generic point of an image of its own dimension is that image. So the
/// image's degree is not needed, and the projection need not be one-to-one.
pub(super) fn compare(
    source: &Problem,
    names: Vec<String>,
    equations: &[Equation],
    images: &[Image],
) -> Result<ImageComparison, Obstacle> {
    let projects = names.len() < source.equations.variables();
    let polynomials = equations.iter().map(Equation::polynomial).collect();
    let system = System::from_parts(names, Vec::new(), polynomials, u32::MAX)
        .expect("the equations are in the kept variables");
    let problem = &source.with_equations(Equations::new(system, false));
    let found = decompose(problem, Selection::All, None).map_err(|error| match error {
        SearchError::Cancelled(Cancelled) => Obstacle::Cancelled,
        refusal => Obstacle::Search(refusal),
    })?;
    let points: Vec<_> = images.iter().map(|image| image.point.clone()).collect();
    let places = match membership(problem, &found, &points, ON_COMPONENT) {
        Ok(places) => places,
        Err(ImportError::Cancelled(Cancelled)) => return Err(Obstacle::Cancelled),
        Err(error) => return Ok(ImageComparison::Inconclusive(Obstacle::Import(error))),
    };

    let dimensions: Vec<_> = found.components().map(|(set, _)| set.dimension()).collect();
    let placed = || images.iter().zip(&places);
    let covered = placed()
        .all(|(image, place)| place.components.iter().any(|&c| dimensions[c] >= image.dimension));
    let is_an_image = |(index, (set, component)): (usize, (&PureDimensionalSet, &Component))| {
        let degree = component.points.len();
        let fits = |image: &Image| {
            image.dimension == set.dimension()
                && (degree == image.source_degree || projects && degree < image.source_degree)
        };
        component.multiplicity == Some(1)
            && placed().any(|(image, place)| fits(image) && place.components.contains(&index))
    };
    let as_many = dimensions.len() == images.len() || projects && dimensions.len() < images.len();
    let only_images = as_many && found.components().enumerate().all(is_an_image);

    let obstacle = match covered {
        false if equations.iter().any(|equation| equation.error > 0.0) => Obstacle::Rounded,
        false if found.status.is_complete() => Obstacle::Smaller,
        true if !only_images => return Ok(ImageComparison::Larger),
        _ if !found.status.is_complete() => Obstacle::Undecomposed(found.status),
        _ if places.iter().any(|place| !place.doubtful.is_empty()) => Obstacle::UnplacedSample,
        _ => return Ok(ImageComparison::Exact),
    };
    Ok(ImageComparison::Inconclusive(obstacle))
}
