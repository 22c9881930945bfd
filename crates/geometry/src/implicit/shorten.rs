//! Fewer terms, by adding multiples of the other equations.
//!
//! An echelon form avoids their leading monomials at any price: beside `x + y + z - 1`, it turns
//! the binomial `x*w - y*z` into four terms.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use transect_core::algebra::Exact;

use super::basis::Powers;
use super::equation::Equation;

type Terms = BTreeMap<Powers, Exact>;

/// Shortens the equations of a degree in turn. Rounded coefficients would not cancel, so those stay.
pub(super) fn shorten(equations: &mut Vec<Equation>, degree: u32) {
    for index in 0..equations.len() {
        if equations[index].degree() == degree && equations[index].error == 0.0 {
            let equation = equations.remove(index);
            equations.insert(index, shortened(equation, equations));
        }
    }
}

fn shortened(equation: Equation, others: &[Equation]) -> Equation {
    let (degree, mut terms) = (equation.degree(), Terms::from_iter(equation.terms));
    let exact = || others.iter().filter(|other| other.error == 0.0);
    while let Some(shorter) = exact().find_map(|other| step(&terms, other, degree - other.degree()))
    {
        terms = shorter;
    }
    let mut terms = Vec::from_iter(terms);
    terms.sort_by_cached_key(|term| (term.0.iter().sum::<u32>(), term.0.clone()));
    terms.reverse();
    let (leading, mut common) = (terms[0].1.clone(), BigRational::one());
    for (_, value) in &mut terms {
        *value = &*value / &leading;
        for part in [&value.re, &value.im] {
            common *= BigInt::clone((part * &common).denom());
        }
    }
    terms.iter_mut().for_each(|term| term.1 = term.1.scale(common.clone()));
    Equation { terms, error: 0.0 }
}

/// The terms less a multiple of `other` by a term of at most the given degree, if that is shorter.
fn step(terms: &Terms, other: &Equation, degree: u32) -> Option<Terms> {
    // For each monomial factor, the coefficients with which it would cancel some term.
    let mut ratios: BTreeMap<Powers, Vec<(&Exact, &Exact)>> = BTreeMap::new();
    for (powers, value) in terms {
        for (divisor, own) in &other.terms {
            let quotient = powers.iter().zip(divisor).map(|(a, &b)| a.checked_sub(b));
            let quotient = quotient.collect::<Option<Powers>>();
            if let Some(factor) = quotient.filter(|factor| factor.iter().sum::<u32>() <= degree) {
                ratios.entry(factor).or_default().push((value, own));
            }
        }
    }
    let mut promising = ratios.into_iter().filter(|entry| 2 * entry.1.len() > other.terms.len());
    let (factor, ratio) = promising.find_map(|(factor, pairs)| {
        let ratios: Vec<_> = pairs.iter().map(|&(value, own)| value / own).collect();
        let cancelled = |ratio: &Exact| ratios.iter().filter(|&each| each == ratio).count();
        let best = ratios.iter().max_by_key(|ratio| cancelled(ratio))?;
        (cancelled(best) > other.terms.len() - pairs.len()).then(|| (factor, best.clone()))
    })?;
    let mut shorter = terms.clone();
    for (powers, own) in &other.terms {
        let product = powers.iter().zip(&factor).map(|(a, b)| a + b).collect();
        let value = shorter.entry(product).or_insert_with(Exact::zero);
        *value = &*value - &ratio * own;
    }
    shorter.retain(|_, value| !value.is_zero());
    // A redundant equation could lose its degree, or cancel altogether.
    let full = |powers: &Powers| powers.iter().sum::<u32>() == degree + other.degree();
    shorter.keys().any(full).then_some(shorter)
}
