//! The saved decomposition's format, on a committed file that every release must open.

use transect_core::C64;
use transect_formats::saved::{Saved, SavedDecomposition, encode_checkpoint, read_start};

const VERSION_1: &[u8] = include_bytes!("decomposition1.transect");
const EQUATIONS: &str = "(x^2 + y^2 - 1)*x^2; (x^2 + y^2 - 1)*(y - 5);";

fn open(mut bytes: &[u8]) -> Option<SavedDecomposition> {
    match read_start(&mut bytes) {
        Ok(Saved::Decomposition(saved)) => Some(*saved),
        _ => None,
    }
}

#[test]
fn a_version_1_file_opens_whole_and_survives_being_written_again() {
    let SavedDecomposition { subject, result, .. } = open(VERSION_1).unwrap();
    assert_eq!(subject.system, transect_formats::read(EQUATIONS.as_bytes()).unwrap().system);
    let result = result.unwrap();
    assert_eq!((subject.seed, result.status.is_complete()), (5, true));
    let [(curves, circle), (points, point)] = Vec::from_iter(result.components())[..] else {
        panic!()
    };
    assert_eq!(
        (circle.points.len(), circle.multiplicity, point.multiplicity),
        (2, Some(1), Some(2))
    );
    let on_circle = |p: &[C64]| (p[0] * p[0] + p[1] * p[1] - 1.0).norm() < 1e-14;
    assert!(curves.witness_of(circle).shown().points.chunks(2).all(on_circle));
    let found = points.witness_of(point).shown().points.clone();
    assert!(found[0].norm() + (found[1] - 5.0).norm() < 1e-14);
    let again = open(&subject.encode_with(&result)).unwrap();
    assert_eq!((again.subject, again.result), (subject, Some(result)));
}

#[test]
fn no_cut_or_flipped_byte_gives_components() {
    for at in 0..VERSION_1.len() {
        let mut flipped = VERSION_1.to_vec();
        flipped[at] ^= 0x10;
        for damaged in [&VERSION_1[..at], &flipped] {
            assert!(open(damaged).is_none_or(|saved| saved.result.is_none()), "byte {at}");
        }
    }
}

#[test]
fn checkpoints_survive_up_to_the_first_that_is_cut() {
    let intact =
        [open(VERSION_1).unwrap().subject.encode(), encode_checkpoint(7, &[1.5, -2.0])].concat();
    let saved = open(&[&intact[..], &encode_checkpoint(8, &[3.0])[..30]].concat()).unwrap();
    assert_eq!(Vec::from_iter(saved.checkpoints), [(7, vec![1.5, -2.0])]);
    assert_eq!(saved.intact_length, intact.len() as u64);
}
