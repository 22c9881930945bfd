//! The saved run's format, on a committed file of version 1.
//!
//! `version1.transect` holds 7 planes of a parabola, of which the last 2 extended the run, and
//! `version1.json` its export. Neither may ever be changed: every release must open the first.

mod decomposition;
mod version2;

use std::io::Cursor;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use transect_core::samples::Block;
use transect_formats::saved::{SavedError, SavedRun, Shard, read_header};
use transect_formats::{Encoder, Format};

const VERSION_1: &[u8] = include_bytes!("version1.transect");
const EQUATIONS: &str = "(x + 1/3)^2 - 2*i*y;";

fn open(bytes: &[u8]) -> Result<(SavedRun, Vec<Block>), SavedError> {
    let run = SavedRun::scan(Cursor::new(bytes))?;
    let shape = run.header.recipe.first.shape();
    let blocks = run.entries.iter().map(|entry| entry.read(Cursor::new(bytes), shape));
    let blocks = blocks.collect::<Result<_, _>>()?;
    Ok((run, blocks))
}

#[test]
fn a_version_1_file_opens_whole() {
    let (run, blocks) = open(VERSION_1).unwrap();
    let recipe = &run.header.recipe;
    assert_eq!(recipe.system, transect_formats::read(EQUATIONS.as_bytes()).unwrap().system);
    assert_eq!((recipe.seed, run.header.goal.planes, run.header.shard), (5, 7, Shard::WHOLE));
    assert_eq!((run.damaged_bytes, run.missing().len()), (0, 0));

    let encoder = Encoder::new(Format::Json, &recipe.system, recipe.first.shape(), 7).unwrap();
    let mut json = encoder.header();
    blocks.iter().for_each(|block| encoder.encode(block, block.first == 0, &mut json));
    json.extend(encoder.footer());
    assert_eq!(String::from_utf8(json).unwrap(), include_str!("version1.json"));
    for point in blocks.iter().flat_map(|block| block.points.chunks(2)) {
        let value = (point[0] + 1.0 / 3.0).powu(2) - point[1] * transect_core::C64::new(0.0, 2.0);
        assert!(value.norm() < 1e-13);
    }
    assert!(
        blocks
            .iter()
            .flat_map(|block| &block.paths)
            .all(|path| path.is_verified() && path.steps > 0)
    );
}

/// Checks that a damaged copy gives an error, or some of the true planes and a sign of the rest.
/// Gives the number of planes that are left.
fn survivors(damaged: &[u8]) -> Option<usize> {
    let (original, true_blocks) = open(VERSION_1).unwrap();
    let (run, blocks) = open(damaged).ok()?;
    assert_eq!(run.header.recipe, original.header.recipe);
    assert!(blocks.iter().all(|block| true_blocks.contains(block)));
    let planes = blocks.iter().map(|block| block.complete.len()).sum();
    // Cut exactly where it was extended, the file is the finished run that it was then.
    let warned = run.damaged_bytes > 0 || !run.missing().is_empty();
    assert!(warned || (planes == 5 && run.header.goal.planes == 5) || damaged == VERSION_1);
    Some(planes)
}

#[test]
fn a_file_cut_at_any_length_gives_its_intact_planes() {
    let counts: Vec<_> =
        (0..=VERSION_1.len()).map(|length| survivors(&VERSION_1[..length])).collect();
    assert!(counts.is_sorted());
    let mut distinct = counts.clone();
    distinct.dedup();
    assert_eq!(distinct, [None, Some(0), Some(3), Some(5), Some(6), Some(7)]);
}

#[test]
fn a_flipped_byte_costs_at_most_its_own_record() {
    let mut rest = VERSION_1;
    read_header(&mut rest).unwrap();
    let header = VERSION_1.len() - rest.len();
    for position in 0..VERSION_1.len() {
        let mut bytes = VERSION_1.to_vec();
        bytes[position] ^= 0xff;
        let left = survivors(&bytes);
        assert!(
            if position < header { left.is_none() } else { left >= Some(4) },
            "byte {position}"
        );
    }
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]
    #[test]
    fn no_mix_of_flips_and_a_cut_yields_a_wrong_point(
        flips in prop::collection::vec((0..VERSION_1.len(), 1..=255u8), 1..4),
        length in 0..2 * VERSION_1.len(),
    ) {
        let mut bytes = VERSION_1.to_vec();
        flips.into_iter().for_each(|(position, bits)| bytes[position] ^= bits);
        bytes.truncate(length);
        prop_assert!(survivors(&bytes) <= Some(7));
    }
}
