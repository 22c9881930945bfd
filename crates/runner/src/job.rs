//! A job's options, and what every command does with them first.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use transect_core::lanes::Backend;
use transect_core::samples::{Block, FirstSet, Shape};
use transect_core::track::Tracking;
use transect_formats::saved::{Recipe, Shard};
use transect_scheduler::{Seat, Workers};

use crate::{Destination, Error, Input, RealOptions};

/// The revision of the numerical methods. Raise it with any change to the planes that a seed
/// gives, or to the bits of the points that a saved start leads to, so that runs do not mix.
pub const NUMERICS: u32 = 1;

/// Far beyond any machine, but low enough that a slip of the keyboard does not exhaust one.
pub const MOST_THREADS: u64 = 4096;
/// Counts up to this are exact in JSON, whose readers use doubles.
pub const MOST_PLANES: u64 = 1 << 53;

/// How much to sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amount {
    /// So many planes.
    Planes(u64),
    /// Enough planes for at least so many points.
    Points(u64),
}

impl Amount {
    /// The number of planes if no amount is given.
    pub const USUAL_PLANES: u64 = 10;
}

/// An instruction set for the tracker. All of them give the same bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Simd {
    /// The widest that the processor has.
    #[default]
    Auto,
    /// AVX-512, on x86-64.
    Avx512,
    /// AVX2 with fused multiply-add, on x86-64.
    Avx2,
    /// NEON, on 64-bit ARM.
    Neon,
    /// One path at a time, on any processor.
    Scalar,
}

impl Simd {
    #[doc(hidden)]
    pub const ALL: &[Self] = &[Self::Auto, Self::Avx512, Self::Avx2, Self::Neon, Self::Scalar];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Neon => "neon",
            Self::Scalar => "scalar",
        }
    }
}

/// What a user can choose.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// How much to sample; if none, the default, or what a resumed run was to have.
    pub amount: Option<Amount>,
    /// Fixes every random choice.
    pub seed: u64,
    /// Worker threads; all cores if none.
    pub threads: Option<usize>,
    /// Which dimension of the set; if none, the highest, or all for a decomposition.
    pub dimension: Option<usize>,
    /// Only the component of this index.
    pub component: Option<usize>,
    /// The back end.
    pub simd: Simd,
    /// Whether to sample real points, and where.
    pub real: Option<RealOptions>,
    /// How paths are followed to the planes.
    pub tracking: Tracking,
    /// Whether to measure the condition numbers of the points.
    pub condition_numbers: bool,
    /// Only one part of the planes: which, from 1, and of how many.
    pub shard: Option<(u64, u64)>,
    /// The most paths in a stage of the first witness set; a default if none.
    pub max_paths: Option<u64>,
    /// The most points that a sample may be asked for.
    pub most_points: Option<u64>,
    /// Where to write.
    pub destination: Destination,
    /// Whether to go on with the saved run that is the destination.
    pub resume: bool,
}

/// Watches a job. Its methods are called on the thread that runs the job.
pub trait Observer {
    /// The sizes of the witness sets to come, and whether only their real points are kept.
    fn shaped(&mut self, _shape: Shape, _real: bool) {}
    /// Sampling begins, of so many planes.
    fn sampling(&mut self, _planes: u64) {}
    /// Sampling begins, of as many planes as so many real points take.
    fn seeking(&mut self, _points: u64) {}
    /// The next witness sets are ready. Workers wait while this lags behind.
    fn block(&mut self, block: Block);
}

/// Watches nothing.
#[derive(Debug)]
pub struct Unwatched;

impl Observer for Unwatched {
    fn block(&mut self, _: Block) {}
}

/// An input with valid options, and the threads to work on it.
#[derive(Debug)]
pub struct Job<'a> {
    pub(crate) input: &'a Input,
    pub(crate) options: &'a Options,
    pub(crate) shard: Shard,
    pub(crate) tracking: Tracking,
    pub(crate) workers: Workers,
}

impl<'a> Job<'a> {
    /// Checks the options. Setting `cancel` stops the job soon after.
    pub fn new(
        input: &'a Input,
        options: &'a Options,
        cancel: Arc<AtomicBool>,
    ) -> Result<Self, Error> {
        let threads = thread_count(options.threads)?;
        Self::on(input, options, |backend| Ok(Workers::new(threads, backend, cancel)?))
    }

    /// The same in a shared pool, where the job is to run within [`Seat::run`].
    pub fn seated(input: &'a Input, options: &'a Options, seat: &Arc<Seat>) -> Result<Self, Error> {
        let threads = thread_count(options.threads.or(Some(seat.threads())))?;
        Self::on(input, options, |backend| Ok(Workers::seated(seat, threads, backend)))
    }

    fn on(
        input: &'a Input,
        options: &'a Options,
        workers: impl FnOnce(Backend) -> Result<Workers, Error>,
    ) -> Result<Self, Error> {
        match options.amount {
            None => {}
            Some(Amount::Planes(count)) => in_range("planes", count, MOST_PLANES)?,
            Some(Amount::Points(count)) => in_range("points", count, MOST_PLANES)?,
        }
        options.max_paths.map_or(Ok(()), |count| in_range("max-paths", count, MOST_PLANES))?;
        let (index, count) = options.shard.unwrap_or((1, 1));
        let shard = Shard::new(index, count).ok_or(Error::NoSuchShard { index, count })?;
        let backend = match options.simd {
            Simd::Auto => Backend::best(),
            forced => Backend::named(forced.name())?,
        };
        let tracking = crate::tracking::checked(options.tracking)?;
        Ok(Self { input, options, shard, tracking, workers: workers(backend)? })
    }

    /// The method as a saved run states it, with the component if only one is sampled.
    pub(crate) fn method(&self) -> String {
        match self.options.component {
            Some(index) => format!("{} component={index}", self.tracking),
            None => self.tracking.to_string(),
        }
    }

    pub(crate) fn recipe(&self, first: FirstSet, sampled: bool) -> Recipe {
        Recipe {
            sampled,
            numerics: NUMERICS,
            method: self.method(),
            seed: self.options.seed,
            given: self.input.fingerprint(),
            system: self.input.system.clone(),
            first,
            ball: None,
        }
    }
}

/// The number of threads that were asked for, or else of the cores.
pub fn thread_count(asked: Option<usize>) -> Result<usize, Error> {
    let threads =
        asked.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
    in_range("threads", threads as u64, MOST_THREADS).map(|()| threads)
}

fn in_range(option: &'static str, value: u64, most: u64) -> Result<(), Error> {
    match value {
        0 => Err(Error::Zero { option }),
        _ if value > most => Err(Error::TooMany { option, value, most }),
        _ => Ok(()),
    }
}
