use std::path::PathBuf;

use transect_runner::{Block, FoundComponents, Job, Options};

use crate::request::{job_options, output_options};
use crate::{
    Complex64, ComponentSummary, DecomposeSummary, Error, Input, MemberSummary, Simd, WitnessSet,
};

/// Finds the irreducible components: in every dimension for equations, or those of a witness set.
///
/// ```
/// let input = transect::Input::parse("(x^2 + y^2 - 1) * x^2; (x^2 + y^2 - 1) * (y - 5);")?;
/// let found = transect::decompose(&input).run()?;
/// assert!(found.summary().complete);
/// let shapes = found.components().map(|(c, _)| (c.dimension, c.degree, c.multiplicity));
/// assert_eq!(Vec::from_iter(shapes), [(1, 2, Some(1)), (0, 1, Some(2))]);
/// # Ok::<(), transect::Error>(())
/// ```
pub fn decompose(input: &Input) -> DecomposeRequest<'_> {
    DecomposeRequest { input, options: Options::default() }
}

/// Tells on which components points lie. The indices are those of [`decompose`].
///
/// ```
/// use transect::Complex64;
/// let axes = transect::Input::parse("x * y;")?;
/// let found = transect::member(&axes).point([Complex64::ZERO; 2]).point([Complex64::I; 2]).run()?;
/// assert_eq!(found.points[0].components, [0, 1]);
/// assert!(!found.points[1].member);
/// # Ok::<(), transect::Error>(())
/// ```
pub fn member(input: &Input) -> MemberRequest<'_> {
    let tolerance = transect_runner::TOLERANCE;
    MemberRequest { input, options: Options::default(), points: Vec::new(), tolerance }
}

/// The options of [`decompose`].
#[derive(Clone, Debug)]
#[must_use = "nothing happens until `run`"]
pub struct DecomposeRequest<'a> {
    input: &'a Input,
    options: Options,
}

/// The options of [`member`].
#[derive(Clone, Debug)]
#[must_use = "nothing happens until `run`"]
pub struct MemberRequest<'a> {
    input: &'a Input,
    options: Options,
    points: Vec<Vec<Complex64>>,
    tolerance: f64,
}

/// The result of [`decompose`] or [`intersect`](crate::intersect).
#[derive(Clone, Debug)]
pub struct Decomposition {
    summary: DecomposeSummary,
    blocks: Vec<Block>,
}

impl DecomposeRequest<'_> {
    job_options!();
    output_options!();

    /// Whether to go on with the saved decomposition in [`out`](Self::out), or start it.
    pub fn resume(mut self, resume: bool) -> Self {
        self.options.resume = resume;
        self
    }

    /// Decomposes.
    pub fn run(self) -> Result<Decomposition, Error> {
        self.job()?.decompose().map(Decomposition::new).map_err(Error::new)
    }
}

impl MemberRequest<'_> {
    job_options!();

    /// Adds a point, with coordinates in the order of [`Input::variables`].
    pub fn point(mut self, coordinates: impl Into<Vec<Complex64>>) -> Self {
        self.points.push(coordinates.into());
        self
    }

    /// How near a component must be, relative to the point's size. The default is 1e-6.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance;
        self
    }

    /// Tests the points.
    pub fn run(self) -> Result<MemberSummary, Error> {
        self.job()?.member(&self.points, self.tolerance).map_err(Error::new)
    }
}

impl Decomposition {
    pub(crate) fn new(found: FoundComponents) -> Self {
        Self { blocks: found.blocks().collect(), summary: found.summary }
    }

    /// The components' figures, and whether everything was verified.
    pub fn summary(&self) -> &DecomposeSummary {
        &self.summary
    }

    /// Each component with its witness set, by falling dimension and then falling degree.
    pub fn components(&self) -> impl Iterator<Item = (&ComponentSummary, WitnessSet<'_>)> {
        self.summary.components.iter().zip(self.blocks.iter().map(|block| WitnessSet(block.set(0))))
    }
}
