//! The part of sampling that is done once, for a run whose shards are computed elsewhere.

use serde::Serialize;

use super::prepare::Prepared;
use crate::sentences::sentences;
use crate::{BallSummary, Error, Job};

/// What every shard of a run shares.
#[derive(Debug, Serialize)]
pub struct Plan {
    variables: Vec<String>,
    dimension: usize,
    degree: usize,
    planes: u64,
    ball: Option<BallSummary>,
    /// Whether the first witness set is.
    complete: bool,
    warnings: Vec<String>,
}

impl Job<'_> {
    /// Finds the first witness set and the ball. As an input, the bytes lead to this run's points.
    pub fn plan(&self) -> Result<(Plan, Vec<u8>), Error> {
        self.check_real()?;
        let Prepared { header, warning, .. } = self.prepare_new()?;
        let (status, shape) = (header.recipe.first.status(), header.recipe.first.shape());
        let warnings = self.input.warnings.iter().cloned().chain(sentences(status)).chain(warning);
        let plan = Plan {
            variables: self.input.variables().to_vec(),
            dimension: shape.variables - shape.codimension,
            degree: shape.degree,
            planes: header.goal.planes,
            ball: header.recipe.ball.as_ref().map(BallSummary::of),
            complete: status.is_complete(),
            warnings: warnings.collect(),
        };
        Ok((plan, header.encode()))
    }
}
