//! How well the points of a hypersurface on a line are conditioned, as eigenvalues of a companion
//! matrix: the experiment of section 4.1 of Guan and Verschelde (2009).

mod balance;
mod eigenvalues;
mod roots;
mod sparse;
#[cfg(test)]
mod tests;
mod univariate;

use transect_core::C64;
use transect_core::number::{Complex, Dd};

use eigenvalues::inverse_conditions;
use roots::roots;
pub use sparse::SparsePolynomial;

/// The roots of an expanded polynomial lose up to `3^degree` in accuracy, and beyond this degree
/// that leaves too few digits of double-double.
pub const MOST_DEGREE: u32 = 50;

type WideComplex = Complex<Dd>;

/// The roots of a polynomial could not be told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the roots on this line cannot be separated in double-double precision")]
pub struct Inseparable;

/// The extremes of the inverse condition numbers of a matrix's eigenvalues. The best is 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extremes {
    /// The inverse condition number of the best conditioned eigenvalue.
    pub largest: f64,
    /// The inverse condition number of the worst conditioned eigenvalue.
    pub smallest: f64,
}

/// One polynomial `f` on three lines of one direction.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    /// The offset `b`.
    pub offset: Vec<C64>,
    /// The direction `v`.
    pub direction: Vec<C64>,
    /// The root of `f(v t)` of largest modulus, rounded to double. `z` is `v` times it.
    pub root: C64,
    /// The extremes for `f(b + v t)`.
    pub with_offset: Extremes,
    /// The extremes for `f(v t)`.
    pub without_offset: Extremes,
    /// The extremes for `f(z + v t)`.
    pub local: Extremes,
    /// The inverse condition number of the eigenvalue of `f(z + v t)` that stands for `z`.
    pub local_root: f64,
}

/// Runs the experiment on the [`SparsePolynomial`] of this degree and seed.
pub fn compare(degree: u32, seed: u64) -> Result<Comparison, Inseparable> {
    let polynomial = SparsePolynomial::new(degree, seed);
    let (offset, direction) = sparse::line(degree, seed);
    let moved = polynomial.on_line(&offset, &direction);
    let central = polynomial.on_line(&vec![C64::ZERO; offset.len()], &direction);
    let central_roots = roots(&central)?;

    // The origin is usually a root, and recentring there would change nothing.
    let modulus = |index: &usize| central_roots[*index].abs();
    let chosen = (0..central_roots.len()).max_by(|a, b| modulus(a).total_cmp(&modulus(b)));
    let chosen = chosen.ok_or(Inseparable)?;
    // A tracker holds its point in double precision, so the local root is tiny rather than zero.
    let root = C64::from(central_roots[chosen]);
    let local_roots: Vec<_> = central_roots.iter().map(|&other| other - root.into()).collect();
    let local = inverse_conditions(&univariate::recentred(&central, root.into()), &local_roots);

    Ok(Comparison {
        with_offset: Extremes::of(&inverse_conditions(&moved, &roots(&moved)?)),
        without_offset: Extremes::of(&inverse_conditions(&central, &central_roots)),
        local: Extremes::of(&local),
        local_root: local[chosen],
        offset,
        direction,
        root,
    })
}

impl Extremes {
    fn of(values: &[f64]) -> Self {
        Self {
            largest: values.iter().copied().fold(0.0, f64::max),
            smallest: values.iter().copied().fold(1.0, f64::min),
        }
    }
}
