//! Real and complex arithmetic that serves single numbers and lanes alike.
//!
//! Only correctly rounded IEEE operations occur, and every fused multiply-add is spelled out, so
//! the bits of a result are the same on every processor.

mod complex;
mod double;
mod precision;

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

pub use complex::Complex;
pub use double::Double;
pub use precision::Precision;

/// One double-double number.
pub type Dd = Double<f64>;

/// A real number, or one in each lane.
pub trait Real:
    Copy
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// The given value, in every lane.
    fn constant(value: f64) -> Self;
    /// `self + a * b`, rounded once.
    fn add_product(self, a: Self, b: Self) -> Self;
    /// `self - a * b`, rounded once.
    fn sub_product(self, a: Self, b: Self) -> Self;
}

/// A single real number, in double or double-double precision.
pub trait Scalar: Real + Debug + PartialEq {
    /// The relative size of one rounding error.
    const ROUNDOFF: f64;
    /// The precision of this type, as a value.
    const PRECISION: Precision;

    /// The numbers themselves if this type is `f64`, which spares converting them.
    fn as_doubles(_numbers: &mut [Complex<Self>]) -> Option<&mut [Complex<f64>]> {
        None
    }
    /// The nearest number of this precision.
    fn from_dd(value: Dd) -> Self;
    /// This number in double-double, which is exact.
    fn to_dd(self) -> Dd;
    /// The nearest double.
    #[inline(always)]
    fn to_f64(self) -> f64 {
        self.to_dd().high
    }
}

impl Real for f64 {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        value
    }
    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        a.mul_add(b, self)
    }
    #[inline(always)]
    fn sub_product(self, a: Self, b: Self) -> Self {
        (-a).mul_add(b, self)
    }
}

impl Scalar for f64 {
    const ROUNDOFF: f64 = f64::EPSILON / 2.0;
    const PRECISION: Precision = Precision::Double;

    fn as_doubles(numbers: &mut [Complex<Self>]) -> Option<&mut [Complex<f64>]> {
        Some(numbers)
    }
    #[inline(always)]
    fn from_dd(value: Dd) -> Self {
        value.high
    }
    #[inline(always)]
    fn to_dd(self) -> Dd {
        Dd::constant(self)
    }
}

impl Scalar for Dd {
    const ROUNDOFF: f64 = f64::EPSILON * f64::EPSILON;
    const PRECISION: Precision = Precision::DoubleDouble;
    #[inline(always)]
    fn from_dd(value: Dd) -> Self {
        value
    }
    #[inline(always)]
    fn to_dd(self) -> Dd {
        self
    }
}
