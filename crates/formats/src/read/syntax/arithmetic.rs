//! Exact arithmetic that is bounded in the size of its numbers and in its total work.
//!
//! Each rational operation costs a gcd, so those with 0 or 1, which are most, are skipped.

use num_rational::BigRational;
use num_traits::{One, Zero};
use transect_core::algebra::Exact;

use super::irrational;
use crate::limits;
use crate::read::error::InputLimit;

/// The bits of a number with `limits::DIGITS` digits.
const BITS: u64 = limits::DIGITS as u64 * 3322 / 1000;

/// Work on shorter numbers is cheap enough to go uncounted.
const SHORT_BITS: u64 = 256;

#[derive(Default)]
pub struct Arithmetic {
    spent: u64,
    /// How far the file has been read, which sets the allowance.
    pub bytes_read: usize,
    /// Whether an irrational number has been rounded.
    pub rounded: bool,
    /// Whether a sum was then so near zero that it was taken for zero.
    pub cancelled: bool,
}

impl Arithmetic {
    pub fn add(&mut self, a: Exact, b: Exact) -> Result<Exact, InputLimit> {
        Ok(Exact::new(self.add_real(a.re, b.re)?, self.add_real(a.im, b.im)?))
    }

    pub fn multiply(&mut self, a: &Exact, b: &Exact) -> Result<Exact, InputLimit> {
        let real = self.multiply_real(&a.re, &b.re)?;
        if a.im.is_zero() && b.im.is_zero() {
            return Ok(real.into());
        }
        let by_real = Exact::new(real, self.multiply_real(&a.im, &b.re)?);
        let by_imaginary =
            Exact::new(-self.multiply_real(&a.im, &b.im)?, self.multiply_real(&a.re, &b.im)?);
        self.add(by_real, by_imaginary)
    }

    /// The reciprocal of a number that is not zero.
    pub fn invert(&mut self, a: &Exact) -> Result<Exact, InputLimit> {
        if a.im.is_zero() {
            return Ok(a.re.recip().into());
        }
        let norm = self.multiply(a, &a.conj())?.re;
        self.multiply(&a.conj(), &norm.recip().into())
    }

    pub fn power(&mut self, base: &Exact, exponent: u32) -> Result<Exact, InputLimit> {
        let mut result = Exact::one();
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            result = self.multiply(&result, &result)?;
            if exponent >> bit & 1 == 1 {
                result = self.multiply(&result, base)?;
            }
        }
        Ok(result)
    }

    /// The root of a number that is not negative, rounded if it is irrational.
    pub fn root(&mut self, value: &BigRational, index: u32) -> Result<BigRational, InputLimit> {
        self.pay(bits(value) + irrational::PRECISION * u64::from(index))?;
        bounded(irrational::exact_root(value, index).unwrap_or_else(|| {
            self.rounded = true;
            irrational::rounded_root(value, index)
        }))
    }

    fn add_real(&mut self, a: BigRational, b: BigRational) -> Result<BigRational, InputLimit> {
        if a.is_zero() || b.is_zero() {
            return Ok(if a.is_zero() { b } else { a });
        }
        if a.is_integer() && b.is_integer() {
            return bounded(BigRational::from_integer(a.numer() + b.numer()));
        }
        self.pay(bits(&a) + bits(&b))?;
        let size = magnitude(&a);
        let sum = a + b;
        // What rounding leaves of `(2^(1/2))^2 - 2` would be a term that raises the degree.
        if self.rounded && !sum.is_zero() && size - magnitude(&sum) > irrational::AGREEMENT as i64 {
            self.cancelled = true;
            return Ok(BigRational::zero());
        }
        bounded(sum)
    }

    fn multiply_real(
        &mut self,
        a: &BigRational,
        b: &BigRational,
    ) -> Result<BigRational, InputLimit> {
        if a.is_zero() || b.is_one() {
            return Ok(a.clone());
        }
        if b.is_zero() || a.is_one() {
            return Ok(b.clone());
        }
        if a.is_integer() && b.is_integer() {
            return bounded(BigRational::from_integer(a.numer() * b.numer()));
        }
        self.pay(bits(a) + bits(b))?;
        bounded(a * b)
    }

    /// Pays for a gcd or a root of numbers with `size` bits.
    fn pay(&mut self, size: u64) -> Result<(), InputLimit> {
        if size > SHORT_BITS {
            // A binary gcd passes over the words once for each bit, with some overhead.
            self.spent += size * (size / 64 + 16);
        }
        let allowance = limits::ARITHMETIC + limits::ARITHMETIC_PER_BYTE * self.bytes_read as u64;
        if self.spent > allowance { Err(InputLimit::Arithmetic) } else { Ok(()) }
    }
}

fn bits(value: &BigRational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

/// The binary logarithm, to within one.
fn magnitude(value: &BigRational) -> i64 {
    value.numer().bits() as i64 - value.denom().bits() as i64
}

fn bounded(value: BigRational) -> Result<BigRational, InputLimit> {
    if bits(&value) > BITS { Err(InputLimit::Digits) } else { Ok(value) }
}
