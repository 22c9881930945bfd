//! Dense matrices for decisions outside the hot loop, through nalgebra.

use nalgebra::DMatrix;

use crate::C64;

/// A complex matrix.
pub type Matrix = DMatrix<C64>;

/// Sweeps of the SVD for each row; it needs two or three.
const SWEEPS: usize = 200;

/// A singular value decomposition `left * diag(values) * right^*`, by falling value.
#[derive(Clone, Debug)]
pub struct Svd {
    /// A left singular vector in each column.
    pub left: Matrix,
    /// As many as the shorter side of the matrix.
    pub values: Vec<f64>,
    /// A right singular vector in each column.
    pub right: Matrix,
}

/// The decomposition; none if an entry is not finite.
pub fn svd(matrix: Matrix) -> Option<Svd> {
    let (rows, columns) = matrix.shape();
    if matrix.is_empty() {
        let (left, right) = (Matrix::zeros(rows, 0), Matrix::zeros(columns, 0));
        return Some(Svd { left, values: Vec::new(), right });
    }
    matrix.iter().all(|entry| entry.is_finite()).then_some(())?;
    let svd = matrix.try_svd(true, true, f64::EPSILON, SWEEPS * rows.max(columns))?;
    let values = svd.singular_values.iter().copied().collect();
    Some(Svd { left: svd.u?, values, right: svd.v_t?.adjoint() })
}

/// An orthonormal basis of the whole space, whose first columns span those of `directions`.
pub fn completed(directions: &Matrix) -> Matrix {
    let mut adjoint = Matrix::identity(directions.nrows(), directions.nrows());
    if !directions.is_empty() {
        directions.clone().qr().q_tr_mul(&mut adjoint);
    }
    adjoint.adjoint()
}

/// The product. A plain loop has the same bits on every processor, which a tuned kernel has not.
pub fn product(a: &Matrix, b: &Matrix) -> Matrix {
    Matrix::from_fn(a.nrows(), b.ncols(), |i, j| {
        (0..a.ncols()).map(|k| a[(i, k)] * b[(k, j)]).sum()
    })
}
