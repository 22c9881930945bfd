//! The null space of a double-double matrix, from SVDs in double precision.
//!
//! An SVD settles the singular values within eight digits of the largest. The vectors of the rest
//! are refined until their residuals have no share in the settled directions. The residuals are
//! then a smaller matrix with just the remaining singular values, which is treated alike.

use transect_core::C64;
use transect_core::linear::dense::{Matrix, Svd, svd};
use transect_core::number::{Dd, Scalar};
use transect_scheduler::Workers;

use super::{Number, Obstacle};

/// The share of the largest singular value that one SVD settles, leaving half of its digits.
const SETTLED: f64 = 1e-8;
/// A refinement gains about eight digits, but far fewer where the SVD's vectors are inaccurate.
const MOST_REFINEMENTS: usize = 32;
/// A correction that is more than this share of the one before is at the noise.
const STAGNANT: f64 = 0.25;
/// A singular value is zero below this many times the noise, which is an estimate.
const ZERO_OVER_NOISE: f64 = 1e3;
/// Every other one must be above this many times the noise, or the rank is in doubt.
const GAP_OVER_NOISE: f64 = 1e7;

/// A basis of a null space.
pub(super) struct Kernel {
    /// Nearly orthonormal vectors.
    pub vectors: Vec<Vec<Number>>,
    /// Their error: the noise over the least singular value that is not zero.
    pub error: f64,
}

/// The null space of `rows`, whose columns have norms near 1 and relative errors of `noise`.
pub(super) fn kernel(
    workers: &Workers,
    rows: &[Vec<Number>],
    columns: usize,
    noise: f64,
    degree: u32,
) -> Result<Kernel, Obstacle> {
    workers.check_cancelled()?;
    // Rows of zeros make a wide matrix square, so that it has all its right singular vectors.
    let entry = |i: usize, j: usize| rows.get(i).map_or(C64::ZERO, |row| row[j].into());
    let factors = svd(Matrix::from_fn(rows.len().max(columns), columns, entry))
        .ok_or(Obstacle::NoGap { degree, value: f64::NAN, noise })?;
    let largest = factors.values.first().copied().unwrap_or(0.0);
    let bound = (SETTLED * largest).max(ZERO_OVER_NOISE * noise);
    let rank = factors.values.iter().take_while(|&&value| value > bound).count();
    let least = factors.values[..rank].last().copied().unwrap_or(1.0);
    tracing::debug!(columns, rank, largest, least, noise, "singular values");
    if least < GAP_OVER_NOISE * noise {
        return Err(Obstacle::NoGap { degree, value: least, noise });
    }
    let mut vectors = Vec::new();
    for column in factors.right.column_iter().skip(rank) {
        workers.check_cancelled()?;
        vectors.push(refined(rows, &factors, rank, column.iter().map(|&x| x.into()).collect()));
    }
    let error = noise.max(Dd::ROUNDOFF) / least;
    if rank == 0 || vectors.is_empty() {
        return Ok(Kernel { vectors, error });
    }
    let residuals = rows.iter().map(|row| vectors.iter().map(|x| dot(row, x)).collect());
    let inner = kernel(workers, &residuals.collect::<Vec<_>>(), vectors.len(), noise, degree)?;
    let combination = |weights: &Vec<Number>| {
        let entry = |j: usize| {
            let terms = vectors.iter().zip(weights);
            terms.fold(Number::real(0.0), |sum, (x, &weight)| sum.add_product(x[j], weight))
        };
        (0..columns).map(entry).collect()
    };
    Ok(Kernel {
        vectors: inner.vectors.iter().map(combination).collect(),
        error: error.max(inner.error),
    })
}

/// The vector, corrected along the first `rank` singular vectors to make its residual least.
fn refined(rows: &[Vec<Number>], factors: &Svd, rank: usize, mut x: Vec<Number>) -> Vec<Number> {
    let mut before = f64::INFINITY;
    for _ in 0..MOST_REFINEMENTS {
        let residual: Vec<C64> = rows.iter().map(|row| dot(row, &x).into()).collect();
        let mut change = vec![C64::ZERO; x.len()];
        for (k, value) in factors.values[..rank].iter().enumerate() {
            let terms = residual.iter().enumerate().map(|(i, r)| factors.left[(i, k)].conj() * r);
            let share = terms.sum::<C64>() / value;
            change.iter_mut().enumerate().for_each(|(j, c)| *c += share * factors.right[(j, k)]);
        }
        let size = change.iter().map(C64::l1_norm).fold(0.0, f64::max);
        x.iter_mut().zip(change).for_each(|(x, change)| *x = *x - change.into());
        if size <= Dd::ROUNDOFF || size > STAGNANT * before {
            break;
        }
        before = size;
    }
    x
}

fn dot(a: &[Number], b: &[Number]) -> Number {
    a.iter().zip(b).fold(Number::real(0.0), |sum, (&a, &b)| sum.add_product(a, b))
}

#[cfg(test)]
mod tests {
    use transect_core::lanes::Backend;

    use super::*;

    /// The kernel of a matrix that annihilates (1, 1, 1), and has one singular value near `small`.
    fn with_singular_value(small: f64) -> Result<Kernel, Obstacle> {
        let workers = Workers::new(1, Backend::best(), Default::default()).unwrap();
        let [zero, one, small] = [0.0, 1.0, small].map(Number::real);
        let rows = [vec![one, -one, zero], vec![one, small - one, -small]];
        kernel(&workers, &rows, 3, 1e-31, 1)
    }

    #[test]
    fn a_singular_value_below_double_precision_is_told_from_zero() {
        let Kernel { vectors, error } = with_singular_value(1e-19).unwrap();
        assert_eq!(vectors.len(), 1);
        assert!(error < 1e-11);
        assert!(vectors[0].iter().all(|&x| (x - vectors[0][0]).abs() < error));
    }

    #[test]
    fn a_singular_value_near_the_noise_leaves_no_gap() {
        assert!(matches!(with_singular_value(1e-26), Err(Obstacle::NoGap { .. })));
    }
}
