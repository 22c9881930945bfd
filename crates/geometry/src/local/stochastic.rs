//! Stochastic arithmetic: a number together with its perturbed copy.

use std::ops::{Add, Mul, Neg, Sub};

use transect_core::number::{Complex, Dd};

use super::settings::SIGNIFICANT;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stochastic {
    pub value: Complex<Dd>,
    pub perturbed: Complex<Dd>,
}

impl Stochastic {
    /// A number without error.
    pub fn exact(value: Complex<Dd>) -> Self {
        Self { value, perturbed: value }
    }

    pub fn real(value: f64) -> Self {
        Self::exact(Complex::real(value))
    }

    pub fn is_exactly_zero(self) -> bool {
        self == Self::real(0.0)
    }

    /// Whether the value is at least so many times its perturbation.
    pub fn exceeds_noise(self, times: f64) -> bool {
        self.value.abs() > times * (self.value - self.perturbed).abs()
    }

    /// Whether nothing shows that the number is not zero.
    pub fn vanishes(self) -> bool {
        !self.exceeds_noise(SIGNIFICANT) && self.perturbed.abs().is_finite()
    }

    pub fn recip(self) -> Self {
        // The square of a tiny modulus would underflow.
        let exponent = -libm::ilogb(self.value.abs());
        let recip = |x: Complex<Dd>| x.shifted(exponent).recip().shifted(exponent);
        Self { value: recip(self.value), perturbed: recip(self.perturbed) }
    }
}

macro_rules! each {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Stochastic {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self {
                    value: self.value.$method(other.value),
                    perturbed: self.perturbed.$method(other.perturbed),
                }
            }
        }
    )*};
}
each!(Add add, Sub sub, Mul mul);

impl Neg for Stochastic {
    type Output = Self;
    fn neg(self) -> Self {
        Self { value: -self.value, perturbed: -self.perturbed }
    }
}

/// Adds a multiple of one vector to another.
pub(super) fn add_multiple(sum: &mut [Stochastic], factor: Stochastic, vector: &[Stochastic]) {
    if !factor.is_exactly_zero() {
        for (sum, &entry) in sum.iter_mut().zip(vector).filter(|pair| !pair.1.is_exactly_zero()) {
            *sum = *sum + factor * entry;
        }
    }
}
