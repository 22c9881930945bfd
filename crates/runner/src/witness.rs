//! The `witness` job.

use transect_formats::saved::{Header, Recipe, Shard};

use crate::conditions::{ConditionTally, measure};
use crate::files::Files;
use crate::{ConditionNumbers, Error, FoundSet, Job, WitnessSummary};

impl Job<'_> {
    /// Computes one witness set, which for the empty set has no plane.
    pub fn witness(&self) -> Result<FoundSet, Error> {
        let mut files = Files::open(&self.options.destination())?;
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
        let mut conditions = ConditionTally::default();
        conditions.add(&measure(&self.conditioning(), &header.recipe.first.shown));
        let warnings = self.input.warnings.clone();
        let summary = WitnessSummary::new(&header.recipe, conditions.summary(), warnings);
        Ok(FoundSet { summary, header })
    }
}

impl WitnessSummary {
    /// `warnings` are those about the input.
    pub(crate) fn new(
        recipe: &Recipe,
        condition_numbers: Option<ConditionNumbers>,
        warnings: Vec<String>,
    ) -> Self {
        let first = &recipe.first;
        Self {
            variables: recipe.system.variables().to_vec(),
            dimension: first.dimension().map_or(-1, |dimension| dimension as i64),
            degree: first.shown.shape.degree,
            complete: first.complete,
            condition_numbers,
            warnings: [warnings, first.warnings.clone()].concat(),
        }
    }
}
