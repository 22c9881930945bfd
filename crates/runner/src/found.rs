//! Results that can be the input of another job.

use transect_core::decomposition::Decomposition;
use transect_core::samples::Block;
use transect_formats::saved::{self, Header, Subject};

use crate::{DecomposeSummary, WitnessSummary};

/// One witness set.
#[derive(Clone, Debug)]
pub struct FoundSet {
    /// The set's figures.
    pub summary: WitnessSummary,
    pub(crate) header: Header,
}

impl FoundSet {
    /// The plane and its points. The empty set has no plane.
    pub fn block(&self) -> &Block {
        self.header.recipe.first.shown()
    }

    /// As a saved run.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = self.header.encode();
        saved::encode_block(self.block(), &mut bytes);
        bytes
    }
}

/// Irreducible components.
#[derive(Clone, Debug)]
pub struct FoundComponents {
    /// The components' figures.
    pub summary: DecomposeSummary,
    subject: Subject,
    result: Decomposition,
}

impl FoundComponents {
    /// `warnings` are those about the input.
    pub(crate) fn new(subject: Subject, result: Decomposition, warnings: Vec<String>) -> Self {
        let summary = DecomposeSummary::new(subject.system.variables(), &result, warnings);
        Self { summary, subject, result }
    }

    /// The witness set of each component.
    pub fn blocks(&self) -> impl Iterator<Item = Block> {
        self.result.components().map(|(set, each)| set.witness_of(each).shown().clone())
    }

    /// As a saved decomposition.
    pub fn encode(&self) -> Vec<u8> {
        self.subject.encode_with(&self.result)
    }
}
