use std::path::PathBuf;

use transect_runner::{Amount, Block, Job, Observer, Options};

use crate::{Error, Input, Method, SampleSummary, Samples, Simd, Witness, WitnessSet};

/// Moves a witness set to many seeded planes, computing it first if the input has none.
pub fn sample(input: &Input) -> SampleRequest<'_> {
    SampleRequest { input, options: Options::default() }
}

/// Computes one witness set of the highest dimension, or checks the one that the input has.
///
/// ```
/// let cubic = transect::Input::parse("x^2 - y; x*y - z; x*z - y^2;")?;
/// let found = transect::witness(&cubic).run()?;
/// assert_eq!((found.summary().dimension, found.summary().degree), (1, 3));
/// # Ok::<(), transect::Error>(())
/// ```
pub fn witness(input: &Input) -> WitnessRequest<'_> {
    WitnessRequest { input, options: Options::default() }
}

/// The options of [`sample`].
#[derive(Clone, Debug)]
#[must_use = "nothing happens until `run` or `for_each`"]
pub struct SampleRequest<'a> {
    input: &'a Input,
    options: Options,
}

/// The options of [`witness`].
#[derive(Clone, Debug)]
#[must_use = "nothing happens until `run`"]
pub struct WitnessRequest<'a> {
    input: &'a Input,
    options: Options,
}

macro_rules! job_options {
    () => {
        /// Fixes every random choice. The default is 0.
        pub fn seed(mut self, seed: u64) -> Self {
            self.options.seed = seed;
            self
        }

        /// The number of worker threads. The default is one for each core.
        pub fn threads(mut self, threads: usize) -> Self {
            self.options.threads = Some(threads);
            self
        }

        /// Only this dimension. By default a witness set has the highest, and a decomposition all.
        pub fn dimension(mut self, dimension: usize) -> Self {
            self.options.dimension = Some(dimension);
            self
        }

        /// Forces a back end. One that the processor lacks is refused.
        pub fn simd(mut self, simd: Simd) -> Self {
            self.options.simd = simd;
            self
        }

        /// The limit on the paths in one stage of the first witness set. The default is 5,000,000.
        pub fn max_paths(mut self, max_paths: u64) -> Self {
            self.options.max_paths = Some(max_paths);
            self
        }

        fn job(&self) -> Result<Job<'_>, Error> {
            Job::new(&self.input.0, &self.options, Default::default()).map_err(Error::new)
        }
    };
}

macro_rules! output_options {
    () => {
        output_options!("Also writes the result to a file, in the format of its extension.");
    };
    ($out:literal) => {
        #[doc = $out]
        pub fn out(mut self, path: impl Into<PathBuf>) -> Self {
            self.options.destination.out = Some(path.into());
            self
        }

        /// Whether an existing file may be replaced. By default it is refused.
        pub fn force(mut self, force: bool) -> Self {
            self.options.destination.force = force;
            self
        }
    };
}

macro_rules! component_option {
    () => {
        /// Only one component, by its index in the result of [`decompose`](crate::decompose).
        pub fn component(mut self, index: usize) -> Self {
            self.options.component = Some(index);
            self
        }
    };
}
pub(crate) use {component_option, job_options, output_options};

macro_rules! common_options {
    () => {
        job_options!();
        output_options!();
        component_option!();

        /// Whether the summary gives the condition numbers of the points. By default it does not.
        pub fn condition_numbers(mut self, wanted: bool) -> Self {
            self.options.condition_numbers = wanted;
            self
        }
    };
}

struct EachBlock<F>(F);

impl<F: FnMut(Block)> Observer for EachBlock<F> {
    fn block(&mut self, block: Block) {
        self.0(block);
    }
}

impl SampleRequest<'_> {
    common_options!();

    /// How many planes. The default is 10.
    pub fn planes(mut self, planes: u64) -> Self {
        self.options.amount = Some(Amount::Planes(planes));
        self
    }

    /// Enough planes for at least so many points, in place of [`planes`](Self::planes).
    pub fn points(mut self, points: u64) -> Self {
        self.options.amount = Some(Amount::Points(points));
        self
    }

    /// Whether to draw real planes, and keep only the real points inside a ball: uniform by length, area or volume.
    /// [`points`](Self::points) then counts those.
    pub fn real(mut self, real: bool) -> Self {
        self.options.real = real.then(|| self.options.real.take().unwrap_or_default());
        self
    }

    /// Samples real points inside a ball of this radius. By default a pilot run fits one.
    pub fn radius(mut self, radius: f64) -> Self {
        self.options.real.get_or_insert_default().radius = Some(radius);
        self
    }

    /// Samples real points around this centre. By default it is fitted too, or the origin if the
    /// radius is given.
    pub fn center(mut self, center: impl Into<Vec<f64>>) -> Self {
        self.options.real.get_or_insert_default().center = Some(center.into());
        self
    }

    /// How the plane moves. The default is the fastest, and the others serve for comparison.
    pub fn method(mut self, method: Method) -> Self {
        self.options.tracking.method = method;
        self
    }

    /// Also writes a CSV file with a row of counts and timings for each path.
    pub fn paths(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.destination.paths = Some(path.into());
        self
    }

    /// Only part `index`, from 1, of `count` consecutive parts of the planes.
    pub fn shard(mut self, index: u64, count: u64) -> Self {
        self.options.shard = Some((index, count));
        self
    }

    /// Whether to go on with the saved run in [`out`](Self::out), or start it if there is none.
    /// The result then holds its stored planes too.
    pub fn resume(mut self, resume: bool) -> Self {
        self.options.resume = resume;
        self
    }

    /// Samples, and keeps every witness set in memory.
    pub fn run(self) -> Result<Samples, Error> {
        let mut blocks = Vec::new();
        let summary = self.job()?.sample(&mut EachBlock(|block| blocks.push(block)));
        Ok(Samples { summary: summary.map_err(Error::new)?, blocks })
    }

    /// Samples in bounded memory, and hands over each witness set in plane order.
    pub fn for_each(self, mut visit: impl FnMut(WitnessSet<'_>)) -> Result<SampleSummary, Error> {
        let each = |block: Block| block.sets().map(WitnessSet).for_each(&mut visit);
        self.job()?.sample(&mut EachBlock(each)).map_err(Error::new)
    }
}

impl WitnessRequest<'_> {
    common_options!();

    /// Computes the witness set.
    pub fn run(self) -> Result<Witness, Error> {
        let found = self.job()?.witness().map_err(Error::new)?;
        Ok(Witness { block: found.block().clone(), summary: found.summary })
    }
}
