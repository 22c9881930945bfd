//! A first witness set, with whatever could not be verified about it.

use transect_core::samples::{Block, FirstSet};
use transect_scheduler::{Coverage, Sampler};

/// A reason why a witness set is not known to be complete.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Gap {
    /// Some points are not regular, and no deflation made them so.
    #[error(
        "{points} of the points in codimension {codimension} could not be confirmed as regular or \
         as multiple solutions"
    )]
    Unverified {
        /// Where.
        codimension: usize,
        /// How many.
        points: usize,
    },
    /// Some paths did not end in a named way.
    #[error(
        "{paths} of the paths to codimension {codimension} could not be followed to an end, \
         so points or whole components may be missing"
    )]
    LostPaths {
        /// The stage at which they were lost.
        codimension: usize,
        /// How many.
        paths: usize,
    },
    /// Precision ended so near that isolated solutions could well lie beyond.
    #[error(
        "paths that head for infinity could be followed only to about 1e{0}, so distant solutions may be missing"
    )]
    Horizon(i32),
    /// The points are not all those of their components.
    #[error("the points in codimension {codimension} fail the trace test, so some are missing")]
    Trace {
        /// The stage at which the test failed.
        codimension: usize,
    },
    /// Some points could not be confirmed.
    #[error(
        "left out {points} of the {of} points as repeated, or not on the equations and \
         the plane; the first is number {first}"
    )]
    Rejected {
        /// How many were left out.
        points: usize,
        /// How many there were.
        of: usize,
        /// The first that was left out, counted from 1.
        first: usize,
    },
}

/// Something that could make a verified answer differ from the one that the user has in mind.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Remark {
    /// Isolated solutions were ruled out only up to this distance, in scaled coordinates.
    #[error(
        "an isolated solution over {0:.0e} times further out than the coefficients suggest \
         could not be told from a point at infinity"
    )]
    Horizon(f64),
    /// A set of this dimension fails to solve the equations by about a rounding error.
    #[error(
        "a set of dimension {0} solves the equations almost but not exactly; coefficients count \
         as exact, so write rounded ones as fractions or with 40 digits"
    )]
    AlmostSolution(usize),
    /// So many points were missing from a witness set, and were found.
    #[error("loops found {0} points that the witness set lacked")]
    Discovered(usize),
}

/// The witness set of one dimension of a system.
#[derive(Clone, Debug)]
pub struct WitnessSet {
    /// The plane and its points in the user's coordinates. The empty set has no plane.
    pub block: Block,
    /// Empty if the set is complete and verified.
    pub gaps: Vec<Gap>,
    /// What the user should know, though it does not make the set incomplete.
    pub remarks: Vec<Remark>,
    /// What moves it to other planes; none for the empty set.
    pub sampler: Option<Sampler>,
}

impl WitnessSet {
    /// The witness set of the empty set.
    pub(crate) fn empty(variables: usize, gaps: Vec<Gap>) -> Self {
        Self { block: Block::empty(variables), gaps, remarks: Vec::new(), sampler: None }
    }

    /// The dimension; none for the empty set.
    pub fn dimension(&self) -> Option<usize> {
        self.block.shape.variables.checked_sub(self.block.shape.codimension)
    }

    /// Adds a gap if a point is regular though it should be multiple: it then stands for a cluster.
    pub(crate) fn doubt_simple_points(&mut self, lengths: &[Option<u32>]) {
        let Some(sampler) = &mut self.sampler else { return };
        let regular = sampler.parts.iter().filter(|part| part.reduced).flat_map(|part| &part.paths);
        if let points @ 1.. = regular.filter(|&&path| lengths[path] > Some(1)).count() {
            self.gaps.push(Gap::Unverified { codimension: self.block.shape.codimension, points });
            (sampler.complete, self.block.complete[0]) = (false, false);
        }
    }

    /// The set as plain data, from which [`sampler`](crate::sampler) starts again.
    pub fn record(self) -> FirstSet {
        let start = self.sampler.as_ref().map(|sampler| {
            sampler.export(sampler.start(), std::slice::from_ref(&sampler.plane), 0)
        });
        let mut parts = self.sampler.iter().flat_map(|sampler| &sampler.parts);
        let whole = parts.all(|part| matches!(part.coverage, Coverage::Whole));
        FirstSet {
            start: start.unwrap_or_else(|| self.block.clone()),
            shown: self.block,
            whole,
            complete: self.gaps.is_empty(),
            certain: self.gaps.is_empty(),
            warnings: self
                .gaps
                .iter()
                .map(ToString::to_string)
                .chain(self.remarks.iter().map(ToString::to_string))
                .collect(),
        }
    }
}
