//! The `implicitize` job.

use serde::Serialize;
use transect_formats::Format;
use transect_geometry::{Implicit, Implicitizer};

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

impl Job<'_> {
    /// Interpolates equations for the set, or for its projection on the variables to keep.
    pub fn implicitize(&self) -> Result<ImplicitizeSummary, Error> {
        let (options, all) = (self.options, self.input.variables());
        let kept = self.kept_variables()?;
        let out = options.out.as_deref();
        let file = out.map(|path| Pending::create(path, options.force)).transpose()?;
        let mut first = self.first_set()?;
        if let (Some(asked), None, true) = (options.dimension, first.dimension(), first.complete) {
            first.warnings.push(format!("no component has dimension {asked}"));
        }
        let implicitizer = Implicitizer {
            system: &self.input.system,
            kept: &kept,
            workers: &self.workers,
            seed: options.seed,
            most_paths: options.max_paths,
        };
        let found = implicitizer.run(&first, self.input.fingerprint().is_some())?;
        let variables: Vec<_> = kept.iter().map(|&index| all[index].clone()).collect();
        let text = text(&found, &variables);
        let restated = found.warnings.iter().map(|warning| options.front_end.restate(warning));
        let summary = ImplicitizeSummary {
            variables,
            equations: found.equations,
            complete: found.complete,
            warnings: self.input.warnings.iter().cloned().chain(restated).collect(),
        };
        if let Some(mut file) = file {
            let json =
                (Format::from_path(&file.path) == Ok(Format::Json)).then(|| to_json(&summary));
            file.write(json.unwrap_or(text).as_bytes())?;
            file.commit()?;
        }
        Ok(summary)
    }
}

/// A file of the equations. Readers take the variables as they appear, so where that would lose or
/// reorder some, an equation `0 = 0` names them first.
fn text(found: &Implicit, variables: &[String]) -> String {
    let naming = (!found.names_in_order).then(|| format!("0*({})", variables.join(" + ")));
    naming.iter().chain(&found.equations).map(|equation| format!("{equation};\n")).collect()
}
