//! Decimal literals as exact rationals.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::characters::is_minus;
use crate::limits;
use crate::read::error::InputLimit;

pub const EXPONENT_LETTERS: [char; 4] = ['e', 'E', 'd', 'D'];

/// The value of a number token. Its size is judged before anything is computed.
pub fn literal(text: &str) -> Result<BigRational, InputLimit> {
    if let Ok(small) = text.parse::<u64>() {
        return Ok(BigRational::from_integer(small.into()));
    }
    let (mantissa, exponent) = text.split_once(EXPONENT_LETTERS).unwrap_or((text, ""));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let significant = whole.bytes().chain(fraction.bytes()).skip_while(|&digit| digit == b'0');
    let digits: Vec<u8> = significant.take(limits::DIGITS + 1).collect();
    let Some(numerator) = BigInt::parse_bytes(&digits, 10) else { return Ok(BigRational::zero()) };

    let size = exponent
        .bytes()
        .filter(u8::is_ascii_digit)
        .fold(0i32, |size, digit| size.saturating_mul(10).saturating_add(i32::from(digit - b'0')));
    let size = i64::from(if exponent.starts_with(is_minus) { -size } else { size });
    let shift = size - fraction.len() as i64;
    if (digits.len() as i64 + shift.max(0)).max(1 - shift) > limits::DIGITS as i64 {
        return Err(InputLimit::Digits);
    }
    Ok(match u32::try_from(shift) {
        Ok(zeros) => BigRational::from_integer(numerator * BigInt::from(10).pow(zeros)),
        Err(_) => over_power_of_ten(numerator, shift.unsigned_abs() as u32),
    })
}

/// Only twos and fives can cancel, and finding them is much faster than a gcd.
fn over_power_of_ten(mut numerator: BigInt, places: u32) -> BigRational {
    let shared_twos = numerator.trailing_zeros().unwrap_or(0).min(places.into());
    numerator >>= shared_twos;
    let mut fives = places;
    while fives > 0 && (&numerator % 5u32).is_zero() {
        numerator /= 5u32;
        fives -= 1;
    }
    BigRational::new_raw(numerator, BigInt::from(5).pow(fives) << (u64::from(places) - shared_twos))
}
