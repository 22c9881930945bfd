//! Polynomials in one variable, as their coefficients from the highest power down.

use super::WideComplex;

/// Multiplies by `slope t + constant`.
pub(super) fn times_linear(
    polynomial: &mut Vec<WideComplex>,
    slope: WideComplex,
    constant: WideComplex,
) {
    let mut carried = WideComplex::real(0.0);
    for coefficient in polynomial.iter_mut() {
        (*coefficient, carried) = (carried + *coefficient * slope, *coefficient * constant);
    }
    polynomial.push(carried);
}

/// `p(centre + t)`, by repeated synthetic division.
pub(super) fn recentred(polynomial: &[WideComplex], centre: WideComplex) -> Vec<WideComplex> {
    let mut shifted = polynomial.to_vec();
    for length in (2..=shifted.len()).rev() {
        for k in 1..length {
            shifted[k] = shifted[k].add_product(shifted[k - 1], centre);
        }
    }
    shifted
}

/// A polynomial at a point.
pub(super) struct Evaluation {
    pub value: WideComplex,
    pub slope: WideComplex,
    /// The sum of the terms' moduli, to which rounding errors are proportional.
    pub size: f64,
}

pub(super) fn evaluate(polynomial: &[WideComplex], point: WideComplex) -> Evaluation {
    let (zero, modulus) = (WideComplex::real(0.0), point.abs());
    let start = Evaluation { value: zero, slope: zero, size: 0.0 };
    polynomial.iter().fold(start, |so_far, coefficient| Evaluation {
        value: coefficient.add_product(so_far.value, point),
        slope: so_far.value.add_product(so_far.slope, point),
        size: so_far.size * modulus + coefficient.abs(),
    })
}

/// The coefficients of `p(t) / (t - root)`. Each is a sum over the higher coefficients of `p` and
/// also one over the lower, and comes from whichever has the smaller terms to cancel.
pub(super) fn deflated(polynomial: &[WideComplex], root: WideComplex) -> Vec<WideComplex> {
    let (degree, modulus) = (polynomial.len() - 1, root.abs());
    let (mut sum, mut size) = (WideComplex::real(0.0), 0.0);
    let mut quotient = Vec::with_capacity(degree);
    for coefficient in &polynomial[..degree] {
        (sum, size) = (coefficient.add_product(sum, root), size * modulus + coefficient.abs());
        quotient.push((sum, size));
    }
    if modulus > 0.0 {
        (sum, size) = (WideComplex::real(0.0), 0.0);
        for (best, &coefficient) in quotient.iter_mut().zip(&polynomial[1..]).rev() {
            (sum, size) = ((sum - coefficient) / root, (size + coefficient.abs()) / modulus);
            if size < best.1 {
                *best = (sum, size);
            }
        }
    }
    quotient.into_iter().map(|(coefficient, _)| coefficient).collect()
}
