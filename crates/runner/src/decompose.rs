//! The `decompose` job.

use std::path::Path;

use transect_core::decomposition::Decomposition;
use transect_formats::saved::Subject;
use transect_geometry::{Cascade, Checkpoints, Decomposer, Scope};

use crate::files::{ComponentsFile, Progress, is_saved_run};
use crate::input::GivenSet;
use crate::job::NUMERICS;
use crate::{ComponentSummary, DecomposeSummary, Error, FoundComponents, Job, OptionError};

impl DecomposeSummary {
    pub(crate) fn new(variables: &[String], result: &Decomposition, warnings: Vec<String>) -> Self {
        let components = result.components().map(|(layer, component)| ComponentSummary {
            dimension: layer.dimension(),
            degree: component.points.len(),
            multiplicity: component.multiplicity,
            trace_residual: component.trace_residual,
        });
        Self {
            variables: variables.to_vec(),
            complete: result.complete,
            components: components.collect(),
            loops: result.loops,
            paths: result.paths,
            warnings: [warnings, result.warnings.clone()].concat(),
        }
    }
}

impl Job<'_> {
    /// Finds the irreducible components: of the equations, or of the given witness set.
    pub fn decompose(&self) -> Result<FoundComponents, Error> {
        let (options, system) = (self.options, self.input.system.clone());
        let (seed, dimension, given) = (options.seed, options.dimension, self.input.fingerprint());
        let subject = Subject { numerics: NUMERICS, seed, given, dimension, system };
        let scope = dimension.map_or(Scope::All, Scope::Dimension);
        let result = match options.out.as_deref() {
            Some(path) if is_saved_run(path) => self.decompose_into(path, &subject, scope)?,
            _ if options.resume => return Err(OptionError::NothingToResume.into()),
            out => {
                let file =
                    out.map(|path| ComponentsFile::create(path, options.force)).transpose()?;
                let result = self.decomposition(scope, None)?;
                file.map_or(Ok(()), |file| file.commit(&subject, &result))?;
                result
            }
        };
        Ok(FoundComponents::new(subject, result, self.input.warnings.clone()))
    }

    fn decompose_into(
        &self,
        path: &Path,
        subject: &Subject,
        scope: Scope,
    ) -> Result<Decomposition, Error> {
        let (resume, force) = (self.options.resume, self.options.force);
        let mut progress = Progress::open(path, subject, resume, force)?;
        if let Some(result) = progress.result.take() {
            return Ok(result);
        }
        let result = self.decomposition(scope, Some(&progress))?;
        progress.finish(&result)?;
        Ok(result)
    }

    /// The components of the input within a scope.
    pub(crate) fn decomposition(
        &self,
        scope: Scope,
        checkpoints: Option<&dyn Checkpoints>,
    ) -> Result<Decomposition, Error> {
        let decomposer = Decomposer::new(&self.input.system, &self.workers, self.options.seed);
        let wanted = if let Scope::Dimension(dimension) = scope { Some(dimension) } else { None };
        self.check_given_dimension(wanted)?;
        Ok(match &self.input.set {
            None => decomposer.of_equations(self.cascade().with_checkpoints(checkpoints), scope)?,
            Some(GivenSet::Claimed(claim)) => decomposer.of_claim(claim)?,
            Some(GivenSet::Saved(first, given)) => decomposer.of_record(first, given.is_some())?,
            Some(GivenSet::Decomposed(saved, _)) => {
                let mut result = Decomposition::clone(saved);
                result
                    .layers
                    .retain(|layer| wanted.is_none_or(|wanted| wanted == layer.dimension()));
                result
            }
        })
    }

    pub(crate) fn cascade(&self) -> Cascade<'_> {
        Cascade::new(&self.input.system, &self.workers, self.options.seed, self.options.max_paths)
    }
}
