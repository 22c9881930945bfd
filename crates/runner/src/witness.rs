//! The `witness` job.

use transect_core::samples::Block;
use transect_formats::saved::{Header, Shard};

use crate::conditions::{ConditionTally, measure};
use crate::files::Files;
use crate::{Error, Job, WitnessSummary};

impl Job<'_> {
    /// Computes one witness set, which for the empty set has no plane.
    pub fn witness(&self) -> Result<(WitnessSummary, Block), Error> {
        let mut files = Files::open(&self.options.destination)?;
        let mut first = self.first_set()?;
        if let (Some(asked), None, true) =
            (self.options.dimension, first.dimension(), first.complete)
        {
            first.warnings.push(format!("no component has dimension {asked}"));
        }
        let planes = first.shown.complete.len() as u64;
        let header = Header { recipe: self.recipe(first, false), planes, shard: Shard::WHOLE };
        let encoders = files.begin(&header, planes)?;
        files.write(&encoders.encode(&header.recipe.first.shown, true))?;
        files.commit(&header, planes, 0)?;
        let first = header.recipe.first;
        let mut conditions = ConditionTally::default();
        conditions.add(&measure(&self.conditioning(), &first.shown));
        let summary = WitnessSummary {
            variables: self.input.variables().to_vec(),
            dimension: first.dimension().map_or(-1, |dimension| dimension as i64),
            degree: first.shown.shape.degree,
            complete: first.complete,
            condition_numbers: conditions.summary(),
            warnings: [self.input.warnings.clone(), first.warnings].concat(),
        };
        Ok((summary, first.shown))
    }
}
