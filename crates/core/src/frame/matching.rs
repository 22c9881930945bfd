//! Orders the variables by the equations that they occur in.
//!
//! The drawing frame has this order, so a change here would change a seed's planes.

use std::collections::BTreeSet;

use crate::algebra::System;

/// Gives each equation in turn, by rising degree, a variable of its own. That puts non-zeros on the
/// diagonal of the Jacobian, and so keeps pivoting rare.
pub(super) fn order(system: &System) -> Vec<usize> {
    let mut equations: Vec<_> = system.degrees().into_iter().zip(system.supports()).collect();
    equations.sort_by_key(|&(degree, _)| degree);
    let mut unused: BTreeSet<usize> = (0..system.variables().len()).collect();
    let mut order = Vec::new();
    for (_, support) in equations {
        order.extend(support.iter().find_map(|v| unused.take(v)));
    }
    order.extend(unused);
    order
}
