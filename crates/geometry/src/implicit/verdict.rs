//! Whether equations cut out exactly the image, by decomposing them.

use transect_core::algebra::System;

use super::cloud::Image;
use super::equation::Equation;
use super::{Implicitizer, Obstacle};
use crate::{Cascade, ClaimError, Decomposer, Scope, SearchError, membership};

/// How near a component must pass to a sample: 100 times the accuracy of a path's end.
const ON_COMPONENT: f64 = 1e-9;

/// How the zeros of some equations compare with the image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// They are the image, and reduced.
    Exact,
    /// They have another component, or a multiple one.
    Larger,
    /// They lack part of the image.
    Smaller,
    /// Their decomposition is incomplete, for these reasons.
    Unknown(String),
}

impl Verdict {
    /// Why the search has failed, if it ends with this verdict.
    pub fn obstacle(self, equations: &[Equation]) -> Obstacle {
        let rounded = equations.iter().any(|equation| equation.error > 0.0);
        Obstacle::Unverified(match self {
            Self::Smaller if rounded => return Obstacle::Rounded,
            Self::Smaller => "their decomposition lacks part of it".to_owned(),
            Self::Unknown(reasons) => format!("in their decomposition, {reasons}"),
            Self::Exact | Self::Larger => "they leave other or multiple components".to_owned(),
        })
    }
}

impl Implicitizer<'_> {
    /// A component that holds a generic point of an image of its own dimension is that image. So
    /// the image's degree is not needed, and the projection need not be one-to-one.
    pub(super) fn verdict(
        &self,
        equations: &[Equation],
        images: &[Image],
    ) -> Result<Verdict, Obstacle> {
        let Self { workers, seed, most_paths, .. } = *self;
        let polynomials = equations.iter().map(Equation::polynomial).collect();
        let system = System::from_parts(self.names(), Vec::new(), polynomials, u32::MAX)
            .expect("the equations are in the kept variables");
        let cascade = Cascade::new(&system, workers, seed, most_paths);
        let found = match Decomposer::new(&system, workers, seed).of_equations(cascade, Scope::All)
        {
            Ok(found) => found,
            Err(SearchError::Cancelled(cancelled)) => return Err(cancelled.into()),
            Err(limit) => {
                return Err(Obstacle::Unverified(format!(
                    "{limit}; --max-paths changes that limit"
                )));
            }
        };
        let points: Vec<_> = images.iter().map(|image| image.point.clone()).collect();
        let places = match membership(&system, &found, &points, ON_COMPONENT, workers, seed) {
            Ok(places) => places,
            Err(ClaimError::Cancelled(cancelled)) => return Err(cancelled.into()),
            Err(error) => return Ok(Verdict::Unknown(error.to_string())),
        };
        let dimensions: Vec<_> = found.components().map(|entry| entry.0.dimension()).collect();
        let placed = || images.iter().zip(&places);
        let covered = placed().all(|(image, place)| {
            place.components.iter().any(|&c| dimensions[c] >= image.dimension)
        });
        let all_images = found.components().enumerate().all(|(index, (layer, component))| {
            let degree = component.points.len();
            let is_image = |image: &Image| {
                let fits = if self.projects() {
                    degree <= image.source_degree
                } else {
                    degree == image.source_degree
                };
                fits && image.dimension == layer.dimension()
            };
            component.multiplicity == Some(1)
                && placed()
                    .any(|(image, place)| is_image(image) && place.components.contains(&index))
        });
        let counted =
            dimensions.len() == images.len() || self.projects() && dimensions.len() < images.len();
        let settled = places.iter().all(|place| place.doubtful.is_empty());
        let rounded = equations.iter().any(|equation| equation.error > 0.0);
        Ok(match (covered, all_images && counted) {
            (false, _) if found.complete || rounded => Verdict::Smaller,
            (true, false) => Verdict::Larger,
            _ if !found.complete => Verdict::Unknown(found.warnings.join("; ")),
            _ if !settled => Verdict::Unknown("a sample could not be placed".to_owned()),
            _ => Verdict::Exact,
        })
    }
}
