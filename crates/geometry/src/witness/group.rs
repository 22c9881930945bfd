//! Witness points that share a deflation.

use transect_core::linear::dense::Matrix;
use transect_core::model::{Form, Model};
use transect_core::number::Complex;
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::track::Preset;
use transect_scheduler::{Rerouting, Workers};

use super::guards::Guards;
use super::moves::Move;

/// Witness points that are regular solutions of one square system: those of the reduced components,
/// or those that one deflation makes regular.
#[derive(Clone, Debug)]
pub(crate) struct DeflationGroup {
    /// The user's equations, and the forms derived from them.
    pub model: Model,
    /// The forms of the square system, whose zeros paths follow.
    pub tracked: Vec<Form>,
    /// The square system compiled, with the user's equations for the residuals.
    pub program: Program,
    /// Whether the points are regular for the user's own equations.
    pub reduced: bool,
    /// The plane of the witness set.
    pub plane: Plane,
    /// The points on it, in the tracking frame.
    pub points: Points<f64>,
    /// The number of each point in the whole witness set, rising.
    pub numbers: Vec<usize>,
    /// None if distinct endpoints are enough: the points are all those of the system, or they fail
    /// the trace test, so that no other plane could be held to it.
    pub guards: Option<Guards>,
}

impl DeflationGroup {
    /// Columns that span the affine normal space at a point of the group's components.
    pub fn normals(&self, point: &[Complex<f64>]) -> Matrix {
        let jets = self.model.jets(&self.tracked, point);
        let entry = |i: usize, j: usize| jets[j].gradient[i + 1].conj() / jets[j].steepness;
        Matrix::from_fn(point.len() - 1, jets.len(), entry)
    }

    /// The move of these points, which still needs its targets.
    pub fn moving<'a>(
        &'a self,
        workers: &'a Workers,
        preset: Preset,
        rerouting: Rerouting,
    ) -> Move<'a> {
        let Self { program, plane, points, guards, .. } = self;
        Move {
            workers,
            program,
            plane,
            points,
            guards: guards.as_ref(),
            preset,
            rerouting,
            variant: None,
        }
    }
}
