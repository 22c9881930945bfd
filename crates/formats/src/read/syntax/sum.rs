//! Collects the terms of a sum, in time that grows in proportion to their number.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};

use transect_core::algebra::{Exact, Factor, Monomial, Polynomial};

use super::arithmetic::Arithmetic;
use crate::read::error::InputLimit;

/// A sum in the making. It is ordered only at the end: a search tree of millions of terms misses
/// the cache at every comparison.
#[derive(Default)]
pub struct TermSum(HashMap<Monomial, Exact>);

impl TermSum {
    pub fn add_term(
        &mut self,
        monomial: Monomial,
        value: Exact,
        arithmetic: &mut Arithmetic,
    ) -> Result<(), InputLimit> {
        match self.0.entry(monomial) {
            Entry::Vacant(slot) => drop(slot.insert(value)),
            Entry::Occupied(mut slot) => {
                let earlier = std::mem::take(slot.get_mut());
                *slot.get_mut() = arithmetic.add(earlier, value)?;
            }
        }
        Ok(())
    }

    pub fn into_polynomial(self) -> Polynomial<Exact> {
        let mut terms: Vec<_> = self.0.into_iter().collect();
        terms.sort_by_cached_key(|term| rough_order(&term.0));
        BTreeMap::from_iter(terms).into()
    }
}

/// The first four powers in one number. The map sorts again, so this affects only speed.
fn rough_order(monomial: &Monomial) -> u128 {
    let places = monomial.powers().iter().zip([96, 64, 32, 0]);
    places.fold(0, |key, (&(factor, exponent), shift)| {
        let index = match factor {
            Factor::Variable(index) => index,
            Factor::Part(index) => 1 << 15 | index,
        };
        key | ((index as u128) << 16 | u128::from(exponent)) << shift
    })
}
