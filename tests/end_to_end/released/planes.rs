//! Plane `i` of a seed is the same in every release.

use serde::Deserialize;

use super::{Source, assert_covers, stored_cases};
use crate::oracle::Export;

/// Above this degree, only two of a plane's points are stored.
const FULLY_STORED_DEGREE: usize = 4;

#[derive(Deserialize)]
struct Case {
    input: Source,
    options: String,
    export: Export,
}

#[test]
fn a_seed_gives_the_planes_of_the_release_and_their_points() {
    for Case { input, options, export: released } in stored_cases("planes.jsonl") {
        let (folder, context) = (input.folder(), format!("{input:?} {options}"));
        folder.run(&format!("sample input {options} --out found.json")).exits(0);
        let found = folder.export("found.json");
        assert_eq!(found.variables, released.variables, "{context}");
        assert_eq!(found.degree, released.degree, "{context}");
        assert_eq!(found.witness_sets.len(), released.witness_sets.len(), "{context}");
        for (set, stored) in found.witness_sets.iter().zip(&released.witness_sets) {
            assert_covers(set, stored, &context);
            let is_whole = released.degree <= FULLY_STORED_DEGREE;
            let count = if is_whole { stored.points.len() } else { released.degree };
            assert_eq!(set.points.len(), count, "{context}");
        }
    }
}
