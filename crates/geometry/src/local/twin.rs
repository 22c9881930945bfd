//! A number together with its disturbed copy.

use std::ops::{Add, Mul, Neg, Sub};

use transect_core::number::{Complex, Dd};
use transect_core::tolerances::SIGNIFICANT;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Twin {
    pub value: Complex<Dd>,
    pub disturbed: Complex<Dd>,
}

impl Twin {
    /// A number without error.
    pub fn exact(value: Complex<Dd>) -> Self {
        Self { value, disturbed: value }
    }

    pub fn real(value: f64) -> Self {
        Self::exact(Complex::real(value))
    }

    pub fn is_exactly_zero(self) -> bool {
        self == Self::real(0.0)
    }

    /// Whether the value is at least so many times its disturbance.
    pub fn exceeds_noise(self, times: f64) -> bool {
        self.value.abs() > times * (self.value - self.disturbed).abs()
    }

    /// Whether nothing shows that the number is not zero.
    pub fn vanishes(self) -> bool {
        !self.exceeds_noise(SIGNIFICANT) && self.disturbed.abs().is_finite()
    }

    pub fn recip(self) -> Self {
        // The square of a tiny modulus would underflow.
        let exponent = -libm::ilogb(self.value.abs());
        let recip = |x: Complex<Dd>| x.shifted(exponent).recip().shifted(exponent);
        Self { value: recip(self.value), disturbed: recip(self.disturbed) }
    }
}

macro_rules! each {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Twin {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self {
                    value: self.value.$method(other.value),
                    disturbed: self.disturbed.$method(other.disturbed),
                }
            }
        }
    )*};
}
each!(Add add, Sub sub, Mul mul);

impl Neg for Twin {
    type Output = Self;
    fn neg(self) -> Self {
        Self { value: -self.value, disturbed: -self.disturbed }
    }
}

/// Adds a multiple of one vector to another.
pub(super) fn add_multiple(sum: &mut [Twin], factor: Twin, vector: &[Twin]) {
    if !factor.is_exactly_zero() {
        for (sum, &entry) in sum.iter_mut().zip(vector).filter(|pair| !pair.1.is_exactly_zero()) {
            *sum = *sum + factor * entry;
        }
    }
}
