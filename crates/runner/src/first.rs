//! The witness set that a job starts from: given or computed, of a dimension or of a component.

use transect_core::samples::FirstSet;
use transect_geometry::{Scope, from_claim};

use crate::input::GivenSet;
use crate::{Error, Input, Job};

/// An input that carries its first witness set, so that many jobs can share one search.
#[derive(Debug)]
pub struct SolvedInput {
    /// The equations and the set, without the warnings of the original input.
    pub input: Input,
    /// Whether the set is complete.
    pub complete: bool,
}

impl Job<'_> {
    /// Finds the first witness set, for later jobs to start from.
    pub fn solved_input(&self) -> Result<SolvedInput, Error> {
        let first = self.first_set()?;
        let complete = first.complete;
        let set = Some(GivenSet::Saved(Box::new(first), self.input.fingerprint()));
        let input = Input { system: self.input.system.clone(), set, warnings: Vec::new() };
        Ok(SolvedInput { input, complete })
    }

    /// The set that the options ask for, which may be empty.
    pub(crate) fn first_set(&self) -> Result<FirstSet, Error> {
        let (system, dimension) = (&self.input.system, self.options.dimension);
        self.check_given_dimension(dimension)?;
        if let Some(index) = self.options.component {
            return self.component(index);
        }
        Ok(match &self.input.set {
            None => self.cascade().witness_set(dimension)?.record(),
            Some(GivenSet::Claimed(claim)) => {
                from_claim(system, claim, &self.workers, self.options.seed)?.record()
            }
            Some(GivenSet::Saved(first, _)) => FirstSet::clone(first),
            Some(GivenSet::Decomposed(saved, _)) => {
                let layer = saved
                    .layers
                    .iter()
                    .find(|layer| dimension.is_none_or(|d| d == layer.dimension()));
                let doubts = if saved.complete { Vec::new() } else { saved.warnings.clone() };
                layer.map_or_else(
                    || FirstSet::empty(system.variables().len(), doubts),
                    |layer| layer.set.clone(),
                )
            }
        })
    }

    fn component(&self, index: usize) -> Result<FirstSet, Error> {
        let found = self.decomposition(Scope::Through(index), None)?;
        let Some((layer, component)) = found.components().nth(index) else {
            return Err(match found.complete {
                true => Error::NoSuchComponent { index, count: found.components().count() },
                false => Error::NothingVerified { gaps: found.warnings.join("; ") },
            });
        };
        let actual = layer.dimension();
        if let Some(asked) = self.options.dimension.filter(|&asked| asked != actual) {
            return Err(Error::ComponentDimension { index, actual, asked });
        }
        let mut set = layer.witness_set(component);
        // A doubt about any component is one about which of them has this index.
        if !found.complete {
            (set.complete, set.certain, set.warnings) = (false, false, found.warnings);
        }
        Ok(set)
    }

    /// Fails if the space has no such dimension, or the input has the points of another only.
    pub(crate) fn check_given_dimension(&self, asked: Option<usize>) -> Result<(), Error> {
        let variables = self.input.variables().len();
        match (asked, self.given_dimension()) {
            (Some(asked), _) if asked > variables => {
                Err(Error::DimensionBeyondSpace { asked, variables })
            }
            (Some(asked), Some(given)) if asked != given => {
                Err(Error::DimensionNotGiven { asked, given })
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn given_dimension(&self) -> Option<usize> {
        match &self.input.set {
            None => None,
            Some(GivenSet::Claimed(claim)) => Some(claim.slices.len()),
            Some(GivenSet::Saved(first, _)) => first.dimension(),
            Some(GivenSet::Decomposed(saved, subject)) => subject
                .dimension
                .or(subject.given.and(saved.layers.first()).map(|layer| layer.dimension())),
        }
    }
}
