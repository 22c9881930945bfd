use std::path::PathBuf;

use transect_runner::{Job, Options};

use crate::request::{job_options, output_options};
use crate::{Decomposition, Error, Input, Simd};

/// Decomposes the intersection of two sets, whose variables are matched by name.
///
/// ```
/// let sphere = transect::Input::parse("x^2 + y^2 + z^2 - 4;")?;
/// let cylinder = transect::Input::parse("y^2 + (x - 1)^2 - 1;")?;
/// let viviani = transect::intersect(&sphere, &cylinder).run()?;
/// let shapes = viviani.components().map(|(c, _)| (c.dimension, c.degree));
/// assert_eq!(Vec::from_iter(shapes), [(1, 4)]);
/// # Ok::<(), transect::Error>(())
/// ```
pub fn intersect<'a>(a: &'a Input, b: &'a Input) -> IntersectRequest<'a> {
    IntersectRequest { input: a, other: b, components: [None; 2], options: Options::default() }
}

/// The options of [`intersect`].
#[derive(Clone, Debug)]
#[must_use = "nothing happens until `run`"]
pub struct IntersectRequest<'a> {
    input: &'a Input,
    other: &'a Input,
    components: [Option<usize>; 2],
    options: Options,
}

impl IntersectRequest<'_> {
    job_options!();
    output_options!();

    /// Only one component of the first set, by its index in [`decompose`](crate::decompose).
    pub fn component_a(mut self, index: usize) -> Self {
        self.components[0] = Some(index);
        self
    }

    /// Only one component of the second set.
    pub fn component_b(mut self, index: usize) -> Self {
        self.components[1] = Some(index);
        self
    }

    /// Intersects.
    pub fn run(self) -> Result<Decomposition, Error> {
        self.job()?
            .intersect(&self.other.0, self.components)
            .map(Decomposition::new)
            .map_err(Error::new)
    }
}
