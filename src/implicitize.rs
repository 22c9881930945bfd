use std::path::PathBuf;

use transect_runner::{Job, Options};

use crate::request::{component_option, job_options, output_options};
use crate::{Error, ImplicitizeSummary, Input, Simd};

/// Interpolates equations that cut out a set, or its projection on some of the variables.
///
/// ```
/// let cubic = transect::Input::parse("x^2 - y; x*y - z; x*z - y^2;")?;
/// let found = transect::implicitize(&cubic).keep(["y", "z"]).run()?;
/// assert!(found.complete);
/// assert_eq!(found.equations, ["y^3 - z^2"]);
/// # Ok::<(), transect::Error>(())
/// ```
pub fn implicitize(input: &Input) -> ImplicitizeRequest<'_> {
    ImplicitizeRequest { input, options: Options::default(), keep: None }
}

/// The options of [`implicitize`].
#[derive(Clone, Debug)]
#[must_use = "nothing happens until `run`"]
pub struct ImplicitizeRequest<'a> {
    input: &'a Input,
    options: Options,
    keep: Option<Vec<String>>,
}

impl ImplicitizeRequest<'_> {
    job_options!();
    component_option!();
    output_options!(
        "Also writes the equations as text, which [`Input`] reads; `.json` gets the summary."
    );

    /// Projects on these variables, in this order. By default all are kept.
    pub fn keep(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.keep = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Interpolates.
    pub fn run(self) -> Result<ImplicitizeSummary, Error> {
        self.job()?.implicitize(self.keep.as_deref()).map_err(Error::new)
    }
}
