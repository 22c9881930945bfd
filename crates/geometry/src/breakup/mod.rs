//! Sorts witness points into irreducible components.
//!
//! Sommese, Verschelde and Wampler, "Using monodromy to decompose solution sets of polynomial
//! systems into irreducible components" (2001). Loops join points into orbits, an orbit that passes
//! the trace test is finished, and the last few are settled by trying all their sums.
//!
//! Two paths that swap would join two components, which passes the trace test too. So whatever
//! loops have joined is broken up once more by itself, on other planes and with shorter steps.

mod discovery;
mod graph;
mod sums;
#[cfg(test)]
mod tests;
mod traces;

use std::collections::BTreeMap;

use transect_core::random::Random;
use transect_core::track::Options;
use transect_scheduler::{Cancelled, Part, Workers};

pub(crate) use discovery::missing_points;
use graph::Graph;
pub(crate) use graph::matches;
pub(crate) use traces::{Trace, terms};

/// After so many planes in a row that have joined nothing, loops are given up.
const PATIENCE: usize = 30;
/// After so many, all sums are tried if that is feasible.
const SHORT_PATIENCE: usize = 3;

/// What has been spent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    pub loops: u64,
    pub paths: u64,
}

/// Some points of a part, by their numbers in it.
pub(crate) struct Piece {
    pub points: Vec<usize>,
    pub trace_residual: f64,
    /// Whether they are known to be one whole component.
    pub verified: bool,
    /// Whether they would split if the coefficients were changed by a rounding error.
    pub almost_splits: bool,
}

pub(crate) struct Breakup<'a> {
    pub workers: &'a Workers,
    pub part: &'a Part,
    /// The trace term of each point.
    pub terms: Vec<Trace>,
    pub effort: &'a mut Effort,
    pub random: &'a mut Random,
}

impl Breakup<'_> {
    /// The components.
    pub fn pieces(&mut self) -> Result<Vec<Piece>, Cancelled> {
        let found = self.search(&Vec::from_iter(0..self.terms.len()), Options::CAREFUL)?;
        self.confirmed(found)
    }

    /// Breaks each supposed component up again, until a second search leaves it whole.
    fn confirmed(
        &mut self,
        mut unconfirmed: Vec<Vec<Vec<usize>>>,
    ) -> Result<Vec<Piece>, Cancelled> {
        let mut pieces = Vec::new();
        while let Some(orbits) = unconfirmed.pop() {
            let piece = self.piece(&orbits);
            if !piece.verified || orbits.iter().all(|orbit| orbit.len() == 1) {
                pieces.push(piece);
                continue;
            }
            match &self.search(&piece.points, Options::CAUTIOUS)?[..] {
                [again] => pieces.push(self.piece(again)),
                several => {
                    tracing::debug!(points = piece.points.len(), "undid a false merge");
                    unconfirmed.extend_from_slice(several);
                }
            }
        }
        Ok(pieces)
    }

    fn piece(&self, orbits: &[Vec<usize>]) -> Piece {
        let mut points = orbits.concat();
        points.sort_unstable();
        let trace = Trace::of(&self.terms, &points);
        let verified = trace.passes() && orbits.len() <= sums::FEASIBLE;
        let loose: Vec<_> = self.traces(orbits).into_iter().map(Trace::rounded).collect();
        let almost_splits = verified && sums::split(&loose).len() > 1;
        Piece { points, trace_residual: trace.residual(), verified, almost_splits }
    }

    fn traces(&self, orbits: &[Vec<usize>]) -> Vec<Trace> {
        orbits.iter().map(|orbit| Trace::of(&self.terms, orbit)).collect()
    }

    /// The components among some points, each as the orbits that it consists of.
    fn search(
        &mut self,
        points: &[usize],
        options: Options,
    ) -> Result<Vec<Vec<Vec<usize>>>, Cancelled> {
        let whole = Trace::of(&self.terms, points).rounded().is_zero();
        let mut graph = Graph::new(self.workers, self.part, points, whole, options);
        let mut orbits: Vec<_> = points.iter().map(|&point| vec![point]).collect();
        let (mut found, mut fruitless) = (Vec::new(), 0);
        loop {
            let finished = orbits.extract_if(.., |orbit| Trace::of(&self.terms, orbit).passes());
            found.extend(finished.map(|orbit| vec![orbit]));
            for pair in sums::pairs(&self.traces(&orbits)) {
                found.push(pair.map(|index| std::mem::take(&mut orbits[index])).to_vec());
            }
            orbits.retain(|orbit| !orbit.is_empty());
            let most = if fruitless < SHORT_PATIENCE { sums::FEW } else { sums::FEASIBLE };
            if orbits.len() <= most {
                for set in sums::split(&self.traces(&orbits)).iter().filter(|set| !set.is_empty()) {
                    found.push(set.iter().map(|&index| orbits[index].clone()).collect());
                }
                return Ok(found);
            }
            if fruitless == PATIENCE {
                found.push(orbits);
                return Ok(found);
            }
            let owners: BTreeMap<_, _> = orbits
                .iter()
                .enumerate()
                .flat_map(|(i, orbit)| orbit.iter().map(move |&p| (p, i)))
                .collect();
            graph.retain(|point| owners.contains_key(&point));
            let joined = graph.grow(fruitless, self.effort, self.random)?;
            let merged = merge(&orbits, joined.iter().map(|pair| pair.map(|point| owners[&point])));
            tracing::trace!(points = owners.len(), orbits = merged.len(), "loops");
            fruitless = if merged.len() < orbits.len() { 0 } else { fruitless + 1 };
            orbits = merged;
        }
    }
}

/// The orbits, with the given pairs of them united.
fn merge(orbits: &[Vec<usize>], pairs: impl Iterator<Item = [usize; 2]>) -> Vec<Vec<usize>> {
    let mut parents: Vec<_> = (0..orbits.len()).collect();
    let root = |parents: &mut [usize], mut index: usize| {
        while parents[index] != index {
            parents[index] = parents[parents[index]];
            index = parents[index];
        }
        index
    };
    for pair in pairs {
        let [a, b] = pair.map(|index| root(&mut parents, index));
        parents[a.max(b)] = a.min(b);
    }
    let mut merged: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (index, orbit) in orbits.iter().enumerate() {
        merged.entry(root(&mut parents, index)).or_default().extend(orbit);
    }
    merged.into_values().collect()
}
