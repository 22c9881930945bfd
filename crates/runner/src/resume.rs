//! Whether a job may go on with a saved run.

use transect_formats::saved::{SavedRun, Shard};

use crate::Job;
use crate::job::NUMERICS;

/// How a job differs from the run that it was to resume. Each message is its documentation.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Mismatch {
    #[error("it holds one witness set, not samples")]
    NotSampled,
    #[error("it has other equations")]
    Equations,
    #[error("its seed is {saved}, not {asked}")]
    Seed { saved: u64, asked: u64 },
    #[error("its method is `{saved}`, not `{asked}`")]
    Method { saved: String, asked: String },
    #[error("it starts from another witness set")]
    Start,
    #[error("its dimension is {saved}, not {asked}")]
    Dimension { saved: usize, asked: usize },
    #[error("it is shard {saved}, not {asked}")]
    Shard { saved: Shard, asked: Shard },
    #[error("it is a shard of {saved} planes, and a shard of {asked} has other planes")]
    ShardPlanes { saved: u64, asked: u64 },
    #[error("it already reaches to {saved} planes, more than {asked}")]
    FewerPlanes { saved: u64, asked: u64 },
    #[error("the release that began it computes other planes or other last digits")]
    Release,
}

impl Job<'_> {
    /// The number of planes that the run is to have from now on.
    pub(crate) fn planes_to_resume(&self, run: &SavedRun) -> Result<u64, Mismatch> {
        let (recipe, shard, options) = (&run.header.recipe, run.header.shard, self.options);
        let shape = recipe.first.shown.shape;
        let require = |holds: bool, mismatch| if holds { Ok(()) } else { Err(mismatch) };
        require(recipe.sampled && shape.degree > 0, Mismatch::NotSampled)?;
        require(recipe.system == self.input.system, Mismatch::Equations)?;
        require(
            recipe.seed == options.seed,
            Mismatch::Seed { saved: recipe.seed, asked: options.seed },
        )?;
        let (saved, asked) = (recipe.method.clone(), self.tracking.to_string());
        require(saved == asked, Mismatch::Method { saved, asked })?;
        require(self.input.leads_to(recipe), Mismatch::Start)?;
        let saved = shape.variables - shape.codimension;
        let asked = options.dimension.unwrap_or(saved);
        require(saved == asked, Mismatch::Dimension { saved, asked })?;
        let asked = self.shard;
        require(shard == asked, Mismatch::Shard { saved: shard, asked })?;
        require(recipe.numerics == NUMERICS, Mismatch::Release)?;

        let saved = run.header.planes;
        let asked = options.amount.map_or(saved, |amount| amount.planes(shape.degree));
        require(shard == Shard::WHOLE || asked == saved, Mismatch::ShardPlanes { saved, asked })?;
        let saved = run.entries.last().map_or(0, |entry| entry.planes.end);
        require(asked >= saved, Mismatch::FewerPlanes { saved, asked })?;
        Ok(asked)
    }
}
