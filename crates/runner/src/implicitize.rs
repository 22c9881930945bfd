//! The `implicitize` job.

use serde::Serialize;
use transect_formats::Format;
use transect_geometry::{Implicit, Implicitizer, MOST_PATHS};

use crate::files::Pending;
use crate::{Error, Job, to_json};

/// The equations of a set, or of its projection.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ImplicitizeSummary {
    /// The names of the variables that were kept.
    pub variables: Vec<String>,
    /// Left-hand sides in the input syntax, without `;`, by rising degree. The empty set has `1`,
    /// and a whole space has none.
    pub equations: Vec<String>,
    /// Whether the equations are verified to cut out exactly the set.
    pub complete: bool,
    /// Sentences on what was not verified, or was ignored in the input.
    pub warnings: Vec<String>,
}

/// Why the variables to keep were refused. Each message is its documentation.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum KeepError {
    #[error("--keep names {name:?}, which is none of the variables: {}", variables.join(", "))]
    Unknown { name: String, variables: Vec<String> },
    #[error("--keep names {name:?} twice")]
    Repeated { name: String },
    #[error("--keep must name at least one variable")]
    Nothing,
}

impl Job<'_> {
    /// Interpolates equations for the set, or for its projection on the variables to keep.
    pub fn implicitize(&self, keep: Option<&[String]>) -> Result<ImplicitizeSummary, Error> {
        let (options, all) = (self.options, self.input.variables());
        let kept = self.kept(keep)?;
        let out = options.destination.out.as_deref();
        let file = out.map(|path| Pending::create(path, options.destination.force)).transpose()?;
        let mut first = self.first_set()?;
        if let (Some(asked), None, true) = (options.dimension, first.dimension(), first.complete) {
            first.warnings.push(format!("no component has dimension {asked}"));
        }
        let implicitizer = Implicitizer {
            system: &self.input.system,
            kept: &kept,
            workers: &self.workers,
            seed: options.seed,
            most_paths: options.max_paths.unwrap_or(MOST_PATHS),
        };
        let found = implicitizer.run(&first, self.input.fingerprint().is_some())?;
        let variables: Vec<_> = kept.iter().map(|&index| all[index].clone()).collect();
        let text = text(&found, &variables);
        let summary = ImplicitizeSummary {
            variables,
            equations: found.equations,
            complete: found.complete,
            warnings: [self.input.warnings.clone(), found.warnings].concat(),
        };
        if let Some(mut file) = file {
            let json =
                (Format::from_path(&file.path) == Ok(Format::Json)).then(|| to_json(&summary));
            file.write(json.unwrap_or(text).as_bytes())?;
            file.commit()?;
        }
        Ok(summary)
    }

    /// The indices of the variables to keep.
    pub(crate) fn kept(&self, keep: Option<&[String]>) -> Result<Vec<usize>, Error> {
        let all = self.input.variables();
        Ok(keep.map_or_else(|| Ok((0..all.len()).collect()), |names| indices(names, all))?)
    }
}

fn indices(names: &[String], variables: &[String]) -> Result<Vec<usize>, KeepError> {
    let mut kept = Vec::new();
    for name in names.iter().map(|name| name.trim().to_owned()) {
        match variables.iter().position(|variable| *variable == name) {
            None => return Err(KeepError::Unknown { name, variables: variables.to_vec() }),
            Some(index) if kept.contains(&index) => return Err(KeepError::Repeated { name }),
            Some(index) => kept.push(index),
        }
    }
    if kept.is_empty() { Err(KeepError::Nothing) } else { Ok(kept) }
}

/// A file of the equations. Readers take the variables as they appear, so where that would lose or
/// reorder some, an equation `0 = 0` names them first.
fn text(found: &Implicit, variables: &[String]) -> String {
    let naming = (!found.names_in_order).then(|| format!("0*({})", variables.join(" + ")));
    naming.iter().chain(&found.equations).map(|equation| format!("{equation};\n")).collect()
}
