//! Condition numbers of a balanced companion matrix's eigenvalues, from closed forms.
//!
//! The matrix has the negated coefficients in its first row, and ones below the diagonal. At a
//! root `r`, its right eigenvector `x` holds the falling powers of `r`, its left one `y*` the
//! coefficients of `p(t) / (t - r)`, and `y* x = p'(r)`. An eigensolver in double precision would
//! lose every digit of the smallest figures.

use super::WideComplex;
use super::balance::{norm, scales};
use super::univariate::deflated;

/// `|y* x| / (|x| |y|)` at each of all the roots of a monic polynomial.
pub(super) fn inverse_conditions(polynomial: &[WideComplex], roots: &[WideComplex]) -> Vec<f64> {
    let scales = scales(companion_moduli(polynomial));
    let inverse_condition = |(k, &root): (usize, &WideComplex)| {
        let modulus = root.abs();
        let powers = std::iter::successors(Some(1.0), |power| Some(power * modulus));
        let right = norm(scales.iter().rev().zip(powers).map(|(scale, power)| power / scale));
        let quotient = deflated(polynomial, root);
        let left = norm(scales.iter().zip(quotient).map(|(scale, entry)| entry.abs() * scale));
        // As a product of distances, the derivative suffers no cancellation.
        let others = roots.iter().enumerate().filter(|&(j, _)| j != k);
        let slope: f64 = others.map(|(_, &other)| (root - other).abs()).product();
        (slope / (left * right)).min(1.0)
    };
    roots.iter().enumerate().map(inverse_condition).collect()
}

fn companion_moduli(polynomial: &[WideComplex]) -> Vec<Vec<f64>> {
    let degree = polynomial.len() - 1;
    let first = polynomial[1..].iter().map(|coefficient| coefficient.abs()).collect();
    let shift = (1..degree).map(|i| (0..degree).map(|j| f64::from(j + 1 == i)).collect());
    std::iter::once(first).chain(shift).collect()
}
