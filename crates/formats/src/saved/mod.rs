//! The saved run: checksummed records, appended as planes finish. docs/saved-runs.md has its bytes.

mod decomposition;
mod frame;
mod reader;
mod records;

use std::fmt;
use std::io;
use std::ops::Range;

pub use decomposition::{SavedDecomposition, Subject, encode_checkpoint};
pub use reader::{Entry, Saved, SavedRun, read_header, read_start};
use records::Kept;
use transect_core::algebra::System;
use transect_core::ball::Ball;
use transect_core::samples::{Block, FirstSet};

/// The extension of saved runs, without the dot.
pub const EXTENSION: &str = "transect";
/// How every saved run begins. The high bit and the line ends show up a transfer in text mode.
pub const MAGIC: [u8; 12] = *b"\x89TRANSECT\r\n\x1a";
const VERSION: u32 = 1;

/// Why a saved run cannot be read at all.
#[derive(Debug, thiserror::Error)]
pub enum SavedError {
    /// It is some other file.
    #[error("this is not a saved run")]
    NotSaved,
    /// It holds components, and no planes.
    #[error("this is a saved decomposition, not a run of planes; `sample` takes it as its input")]
    Decomposition,
    /// A later release wrote it, or its version is damaged.
    #[error("this saved run has format version {0}, and this release reads version {VERSION}")]
    Version(u32),
    /// It ends within its first record, so it holds no plane.
    #[error("this saved run is cut short before the end of its equations and first witness set")]
    CutShort,
    /// Its first record is damaged.
    #[error("this saved run's equations or first witness set are damaged")]
    Damaged,
    /// A record that was intact a moment ago is not.
    #[error("this saved run changed while it was being read")]
    Changed,
    /// The system could not read it.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Part `index`, from 1, of `count` consecutive parts of a run's planes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl Shard {
    /// All planes.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// The shard, if `index` is from 1 to `count`.
    pub fn new(index: u64, count: u64) -> Option<Self> {
        (1..=count).contains(&index).then_some(Self { index, count })
    }

    /// Which part this is, from 1.
    pub fn index(self) -> u64 {
        self.index
    }

    /// The number of parts.
    pub fn count(self) -> u64 {
        self.count
    }

    /// Its planes, of a run with so many.
    pub fn planes(self, total: u64) -> Range<u64> {
        let end = |index| (u128::from(total) * u128::from(index) / u128::from(self.count)) as u64;
        end(self.index - 1)..end(self.index)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}

/// Everything that a run's planes and points depend on.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    /// Whether the planes are samples. Otherwise the only one is the first witness set's.
    pub sampled: bool,
    /// The revision of the numerical methods. Runs of different revisions do not mix.
    pub numerics: u32,
    /// How planes were moved.
    pub method: String,
    /// The seed.
    pub seed: u64,
    /// A checksum of the witness set that the input gave, if it gave one.
    pub given: Option<u32>,
    /// The equations.
    pub system: System,
    /// The first witness set.
    pub first: FirstSet,
    /// For real sampling, the ball.
    pub ball: Option<Ball>,
}

/// The first record of a saved run.
#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    /// What is computed.
    pub recipe: Recipe,
    /// The planes of the whole run, over all its shards.
    pub planes: u64,
    /// The part of them that this file is for.
    pub shard: Shard,
}

impl Header {
    /// The bytes that open a file.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = opening();
        frame::append(frame::HEADER, &mut bytes, |out| records::encode_header(self, out));
        bytes
    }
}

fn opening() -> Vec<u8> {
    [&MAGIC[..], &VERSION.to_le_bytes()].concat()
}

/// Appends the record of some planes.
pub fn encode_block(block: &Block, out: &mut Vec<u8>) {
    if !block.complete.is_empty() {
        frame::append(frame::PLANES, out, |out| records::encode_block(block, Kept::All, out));
    }
}

/// The same for real sampling, where few paths have a point.
pub fn encode_real_block(block: &Block, out: &mut Vec<u8>) {
    if !block.complete.is_empty() {
        frame::append(frame::REAL_PLANES, out, |out| {
            records::encode_block(block, Kept::Verified, out)
        });
    }
}

/// The record that changes how many planes a run is to have.
pub fn encode_goal(planes: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    frame::append(frame::GOAL, &mut bytes, |out| out.extend(planes.to_le_bytes()));
    bytes
}

/// A checksum of numbers, for [`Recipe::given`].
pub fn fingerprint<'a>(numbers: impl IntoIterator<Item = &'a transect_core::C64>) -> u32 {
    crc32fast::hash(&records::pack(numbers))
}
