//! Sorts witness points into irreducible components.
//!
//! Sommese, Verschelde and Wampler, "Using monodromy to decompose solution sets of polynomial
//! systems into irreducible components" (2001). Loops join points into orbits, an orbit that passes
//! the trace test is finished, and the last few are settled by trying all their sums.
//!
//! Two paths that swap would join two components, which passes the trace test too. And at a high
//! degree, a part of a component can pass it on one plane. So each supposed component is tested and
//! broken up once more by itself, with other planes for both its terms and its loops.

mod discovery;
mod graph;
mod sums;
#[cfg(test)]
mod tests;
mod traces;

use std::collections::BTreeMap;

use transect_core::random::Random;
use transect_core::track::Options;
use transect_scheduler::{Cancelled, Part, Routes, Section, Workers};

pub(crate) use discovery::missing_points;
pub(crate) use graph::matches;
use graph::{Graph, varied_plane};
pub(crate) use traces::{Trace, terms};

/// After so many planes in a row that have joined nothing, loops are given up.
const PATIENCE: usize = 30;
/// After so many, all sums are tried if that is feasible.
const SHORT_PATIENCE: usize = 3;

/// Terms come from one further plane for so many degrees of the equations, up to a limit. On one
/// plane, a point of `x^30 + y^30 = 1` has a tenth of a chance to look like one of a line.
const DEGREE_FOR_A_PLANE: usize = 4;
const MOST_PLANES: usize = 32;
/// Tries, each with twice the planes, before a disagreement is reported.
const ATTEMPTS: usize = 3;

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

/// A component as the orbits that it consists of.
type Orbits = Vec<Vec<usize>>;

pub(crate) struct Breakup<'a> {
    pub workers: &'a Workers,
    pub part: &'a Part,
    /// Whether the coefficients have passed through double precision.
    pub rounded: bool,
    pub effort: &'a mut Effort,
    pub random: &'a mut Random,
}

impl Breakup<'_> {
    /// The components.
    pub fn pieces(&mut self) -> Result<Vec<Piece>, Cancelled> {
        let all = Vec::from_iter(0..self.part.paths.len());
        let home = terms(self.workers, &self.part.program, &self.part.start, self.random)?;
        let mut planes =
            (self.part.model.planes().degree as usize / DEGREE_FOR_A_PLANE).min(MOST_PLANES);
        let mut attempt = 1;
        loop {
            let [(first, a), (second, b)] =
                [self.widened(&home, planes)?, self.widened(&home, planes)?];
            let found = self.search(&all, &first)?;
            let mut pieces = self.confirmed(found, &first, &second)?;
            if a + b < planes && pieces.len() > 1 {
                pieces.iter_mut().for_each(|piece| piece.verified = false);
                return Ok(pieces);
            }
            if attempt == ATTEMPTS
                || pieces.iter().all(|piece| piece.verified)
                || !Trace::of(&first, &all).is_zero()
            {
                return Ok(pieces);
            }
            (attempt, planes) = (attempt + 1, 2 * planes + 1);
        }
    }

    /// The terms at home, plus those of the same paths on up to so many other planes, and their number.
    fn widened(&mut self, home: &[Trace], planes: usize) -> Result<(Vec<Trace>, usize), Cancelled> {
        let (mut sums, part) = (home.to_vec(), self.part);
        let (mover, mut added) = (part.mover(self.workers, Options::FAITHFUL, Routes::Common), 0);
        for tried in 0..3 * planes {
            let plane = varied_plane(part, tried % 4, self.random);
            let arrivals = mover.move_to(std::slice::from_ref(&plane), self.random.bits(), 0)?;
            self.effort.paths += home.len() as u64;
            tracing::trace!(
                complete = arrivals.complete[0],
                steps = arrivals.records.iter().map(|r| r.steps).max(),
                "terms on a further plane"
            );
            if arrivals.complete[0] {
                let section = Section { plane, points: arrivals.points };
                let more = terms(self.workers, &part.program, &section, self.random)?;
                sums.iter_mut().zip(more).for_each(|(sum, term)| *sum = sum.joined(term));
                added += 1;
            }
            if added == planes {
                break;
            }
        }
        Ok((
            if self.rounded { sums.into_iter().map(Trace::rounded).collect() } else { sums },
            added,
        ))
    }

    /// Breaks each supposed component up again by the `second` terms, until that leaves it whole.
    fn confirmed(
        &mut self,
        mut unconfirmed: Vec<Orbits>,
        first: &[Trace],
        second: &[Trace],
    ) -> Result<Vec<Piece>, Cancelled> {
        let mut pieces = Vec::new();
        while let Some(orbits) = unconfirmed.pop() {
            let mut piece = Piece::new(&orbits, first);
            piece.verified &= Trace::of(second, &piece.points).passes();
            if !piece.verified {
                pieces.push(piece);
                continue;
            }
            match &self.search(&piece.points, second)?[..] {
                [again] => pieces.push(Piece::new(again, second)),
                several => {
                    tracing::debug!(points = piece.points.len(), "split a supposed component");
                    unconfirmed.extend_from_slice(several);
                }
            }
        }
        Ok(pieces)
    }

    /// The components among some points.
    fn search(&mut self, points: &[usize], terms: &[Trace]) -> Result<Vec<Orbits>, Cancelled> {
        let whole = Trace::of(terms, points).rounded().is_zero();
        let mut graph = Graph::new(self.workers, self.part, points, whole);
        let mut orbits: Vec<_> = points.iter().map(|&point| vec![point]).collect();
        let (mut found, mut fruitless) = (Vec::new(), 0);
        loop {
            let finished = orbits.extract_if(.., |orbit| Trace::of(terms, orbit).passes());
            found.extend(finished.map(|orbit| vec![orbit]));
            for pair in sums::pairs(&traces(&orbits, terms)) {
                found.push(pair.map(|index| std::mem::take(&mut orbits[index])).to_vec());
            }
            orbits.retain(|orbit| !orbit.is_empty());
            let most = if fruitless < SHORT_PATIENCE { sums::FEW } else { sums::FEASIBLE };
            if orbits.len() <= most {
                for set in sums::split(&traces(&orbits, terms)).iter().filter(|set| !set.is_empty())
                {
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

impl Piece {
    fn new(orbits: &Orbits, terms: &[Trace]) -> Self {
        let mut points = orbits.concat();
        points.sort_unstable();
        let trace = Trace::of(terms, &points);
        let verified = trace.passes() && orbits.len() <= sums::FEASIBLE;
        let loose: Vec<_> = traces(orbits, terms).into_iter().map(Trace::rounded).collect();
        let almost_splits = verified && sums::split(&loose).len() > 1;
        Self { points, trace_residual: trace.residual(), verified, almost_splits }
    }
}

fn traces(orbits: &Orbits, terms: &[Trace]) -> Vec<Trace> {
    orbits.iter().map(|orbit| Trace::of(terms, orbit)).collect()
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
