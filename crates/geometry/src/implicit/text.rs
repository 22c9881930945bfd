//! Equations in the input syntax.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use transect_core::algebra::Exact;

use super::equation::Equation;
use super::fractions::power_of_ten;

/// A number that needs more zeros than this, before or after its digits, gets an exponent.
const MOST_ZEROS: usize = 12;

/// The left-hand side, without `;`.
pub(super) fn equation(equation: &Equation, names: &[String]) -> String {
    let mut text = String::new();
    for (powers, value) in &equation.terms {
        let negative = if value.re.is_zero() { &value.im } else { &value.re }.is_negative();
        text += match (text.is_empty(), negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let mut factors = coefficient(&if negative { -value } else { value.clone() });
        factors.extend(powers.iter().zip(names).filter_map(|(&power, name)| match power {
            0 => None,
            1 => Some(name.clone()),
            _ => Some(format!("{name}^{power}")),
        }));
        text += &if factors.is_empty() { "1".to_owned() } else { factors.join("*") };
    }
    text
}

/// Whether the variables first appear in their order, and all of them do.
pub(super) fn names_in_order(equations: &[Equation], variables: usize) -> bool {
    let mut seen = 0;
    for (powers, _) in equations.iter().flat_map(|equation| &equation.terms) {
        for variable in (0..variables).filter(|&variable| powers[variable] > 0) {
            if variable > seen {
                return false;
            }
            seen = seen.max(variable + 1);
        }
    }
    seen == variables
}

/// The factors of a coefficient whose first part that is not zero is positive. 1 has none.
fn coefficient(value: &Exact) -> Vec<String> {
    let real = |part: &BigRational| Vec::from_iter((!part.is_one()).then(|| digits(part)));
    let imaginary = || [real(&value.im.abs()), vec!["i".to_owned()]].concat();
    if value.im.is_zero() {
        real(&value.re)
    } else if value.re.is_zero() {
        imaginary()
    } else {
        let sign = if value.im.is_negative() { '-' } else { '+' };
        vec![format!("({} {sign} {})", digits(&value.re), imaginary().join("*"))]
    }
}

/// A positive number whose decimal expansion ends.
fn digits(value: &BigRational) -> String {
    // The denominator is made of twos and fives, and has more bits than either.
    let places = value.denom().bits() as i32;
    let all = (value * power_of_ten(places)).to_integer().to_string();
    let (digits, point) = (all.trim_end_matches('0'), all.len() as i32 - places);
    let (count, distance) = (digits.len(), point.unsigned_abs() as usize);
    if point <= 0 && distance <= MOST_ZEROS {
        format!("0.{}{digits}", "0".repeat(distance))
    } else if point > 0 && distance < count {
        format!("{}.{}", &digits[..distance], &digits[distance..])
    } else if point > 0 && distance <= count + MOST_ZEROS {
        format!("{digits}{}", "0".repeat(distance - count))
    } else {
        format!("{}.{}e{}", &digits[..1], if count > 1 { &digits[1..] } else { "0" }, point - 1)
    }
}
