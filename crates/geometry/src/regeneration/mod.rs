//! Regeneration: the witness set of each dimension, one equation at a time.
//!
//! Hauenstein, Sommese and Wampler, "Regenerative cascade homotopies for solving polynomial
//! systems" (2011). Stage `k` holds a witness superset in codimension `k`. Its points that solve
//! the whole system, and are not junk on a component of a higher dimension, are a witness set. Its
//! nonsolutions start the next stage.
//!
//! `cascade.rs` goes down the stages. For each, `choice.rs` picks a hypersurface, `cut.rs` tracks
//! the paths from a start system to it, and `classify.rs` sorts their endpoints.

mod budget;
mod cascade;
mod checkpoints;
mod choice;
mod classify;
mod cut;
mod evidence;
mod linear;
mod settings;
mod solve;
mod stage;
mod start_system;
#[cfg(test)]
mod tests;

use transect_core::random::{Key, Purpose};
use transect_core::record::WitnessRecord;
use transect_core::status::{Doubt, Status};
use transect_scheduler::Cancelled;

use crate::problem::Problem;
use crate::witness::WitnessSet;
pub use budget::SearchError;
pub(crate) use cascade::{Cascade, Depth, StageSolutions};
pub use checkpoints::Checkpoints;
pub use settings::MOST_PATHS;

/// The witness set of a dimension, or else of the highest. It may be empty.
pub fn find_witness_set(
    problem: &Problem,
    dimension: Option<usize>,
) -> Result<WitnessRecord, SearchError> {
    let mut search =
        Regeneration::new(problem, dimension.map_or(Depth::Highest, Depth::DownTo), None);
    while let Some((set, _)) = search.next_set()? {
        if dimension.is_none_or(|wanted| wanted == set.dimension()) {
            return Ok(set.record());
        }
    }
    Ok(WitnessRecord::empty(problem.equations.variables(), search.status().clone()))
}

/// The search for a system's witness sets, from the highest dimension down.
pub(crate) struct Regeneration<'a> {
    problem: &'a Problem,
    cascade: Cascade<'a>,
    /// The sets found so far, on which junk points lie.
    higher: Vec<WitnessSet>,
}

/// A witness set, and the multiplicity of each of its points where the search shows it.
type SetWithMultiplicities = (WitnessSet, Vec<Option<u32>>);

impl<'a> Regeneration<'a> {
    /// A search that keeps its work in the checkpoints, and does not repeat what it finds there.
    pub fn new(
        problem: &'a Problem,
        depth: Depth,
        checkpoints: Option<&'a dyn Checkpoints>,
    ) -> Self {
        Self { problem, cascade: Cascade::new(problem, depth, checkpoints), higher: Vec::new() }
    }

    /// The witness set of the next dimension that has components.
    pub fn next_set(&mut self) -> Result<Option<SetWithMultiplicities>, SearchError> {
        let _span = tracing::info_span!("first witness set").entered();
        let (problem, mut confirmed) = (self.problem, None);
        let confirm = &mut |solutions: StageSolutions| {
            let doubts = solutions.points.status.doubts().len();
            confirmed = Some(verified(problem, solutions)?)
                .filter(|(set, _)| set.status().doubts().len() == doubts);
            Ok(confirmed.is_some())
        };
        let Some(solutions) = self.cascade.next_solutions(&self.higher, confirm)? else {
            return Ok(None);
        };
        let (set, multiplicities) = confirmed.map_or_else(|| verified(problem, solutions), Ok)?;
        self.higher.push(set.clone());
        Ok(Some((set, multiplicities)))
    }

    /// The paths of the stages so far.
    pub fn paths(&self) -> u64 {
        self.cascade.paths()
    }

    /// The status of the stages so far.
    pub fn status(&self) -> &Status {
        self.cascade.status()
    }

    /// The witness set of the highest dimension, which must not be empty.
    #[cfg(test)]
    pub fn highest(problem: &Problem) -> WitnessSet {
        let (set, _) =
            Regeneration::new(problem, Depth::Highest, None).next_set().unwrap().unwrap();
        set
    }
}

/// The witness set of a stage's solutions.
fn verified(
    Problem { equations, workers, seed, .. }: &Problem,
    StageSolutions { points, multiplicities }: StageSolutions,
) -> Result<SetWithMultiplicities, Cancelled> {
    let codimension = points.plane.codimension();
    let key = Key::new(*seed, Purpose::Search).nth("witness set", codimension);
    let mut set = points.verify(equations, workers, key)?;

    // A point that is regular though several paths ended there stands for a cluster.
    let regular =
        set.groups().iter().filter(|group| group.reduced).flat_map(|group| &group.numbers);
    if let points @ 1.. = regular.filter(|&&number| multiplicities[number] > Some(1)).count() {
        set.doubt(Doubt::UnconfirmedPoints { codimension, points });
    }
    Ok((set, multiplicities))
}
