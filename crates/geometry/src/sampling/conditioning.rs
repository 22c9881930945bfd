//! The condition numbers of witness points in extrinsic, intrinsic and local intrinsic coordinates.
//!
//! They follow section 2 of Guan and Verschelde, for the equations and coordinates as the user
//! wrote them. docs/method.md has the formulas.

use transect_core::C64;
use transect_core::algebra::System;
use transect_core::linear::dense::{Matrix, completed, product, svd};
use transect_core::model::Model;
use transect_core::samples::SetView;

/// The condition numbers of one point. A singular point's are infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conditions {
    /// `K_E`.
    pub extrinsic: f64,
    /// `K_I`.
    pub intrinsic: f64,
    /// `K_LI`.
    pub local_intrinsic: f64,
}

/// Measures the points of one system.
#[derive(Clone, Debug)]
pub struct Conditioning(Model);

impl Conditioning {
    /// Prepares the equations.
    pub fn new(system: &System) -> Self {
        Self(Model::new(system))
    }

    /// The condition numbers of each verified point.
    pub fn of(&self, set: SetView) -> Vec<Conditions> {
        let (variables, codimension) = (set.shape.variables, set.shape.codimension);
        let space = completed(&Matrix::from_column_slice(variables, codimension, set.basis));
        let basis = space.columns(0, codimension).into_owned();
        let normals = space.columns(codimension, variables - codimension).adjoint();
        let mut spanning = basis.clone().insert_column(0, C64::ZERO);
        spanning.column_mut(0).copy_from_slice(set.offset);
        let plane_norm = spectral_norm(spanning);

        let measure = |point: &[C64]| {
            let jacobian = self.0.user_jacobian(point);
            let equations = jacobian.nrows();
            let mut stacked =
                jacobian.clone().resize_vertically(equations + normals.nrows(), C64::ZERO);
            stacked.rows_mut(equations, normals.nrows()).copy_from(&normals);
            let on_plane = svd(product(&jacobian, &basis))?;
            // The pseudo-inverse times the Jacobian, but for a unitary factor.
            let mut response = product(&on_plane.left.adjoint(), &jacobian);
            for (mut row, value) in response.row_iter_mut().zip(&on_plane.values) {
                row.iter_mut().for_each(|entry| *entry /= value);
            }
            let xi: f64 = point.iter().zip(set.offset).map(|(x, b)| (x - b).norm_sqr()).sum();
            Some(Conditions {
                extrinsic: ratio(&svd(stacked)?.values),
                intrinsic: spectral_norm(response) * plane_norm * (1.0 + xi.recip()).sqrt(),
                local_intrinsic: ratio(&on_plane.values),
            })
        };
        let unbounded = f64::INFINITY;
        let singular =
            Conditions { extrinsic: unbounded, intrinsic: unbounded, local_intrinsic: unbounded };
        let regular = |path: usize| set.paths[path].condition.is_finite();
        let each = |(path, point)| regular(path).then(|| measure(point)).flatten();
        set.verified_points().map(|entry| each(entry).unwrap_or(singular)).collect()
    }
}

fn spectral_norm(matrix: Matrix) -> f64 {
    svd(matrix).map_or(f64::INFINITY, |svd| svd.values.first().copied().unwrap_or(0.0))
}

fn ratio(values: &[f64]) -> f64 {
    values.first().zip(values.last()).map_or(1.0, |(largest, least)| largest / least)
}
