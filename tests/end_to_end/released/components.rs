//! The index of a component is the same in every release, and under every seed.

use serde::Deserialize;
use serde_json::json;

use super::{Source, stored_cases};
use crate::oracle::Pairs;

#[derive(Deserialize)]
struct Case {
    input: Source,
    /// In the order of their indices.
    components: Vec<Component>,
}

#[derive(Deserialize)]
struct Component {
    #[serde(flatten)]
    shape: Shape,
    /// A generic point, which lies on no other component.
    point: Pairs,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Shape {
    dimension: usize,
    degree: usize,
    multiplicity: Option<u32>,
}

fn point_option(component: &Component) -> String {
    let coordinates = component.point.iter().map(|[re, im]| format!("{re:e}{im:+e}i"));
    format!(" --point={}", Vec::from_iter(coordinates).join(","))
}

#[test]
fn components_keep_the_indices_of_the_release() {
    for Case { input, components } in stored_cases("components.jsonl") {
        let points: String = components.iter().map(point_option).collect();
        for seed in [0, 9] {
            let folder = input.folder();
            let decompose = format!("decompose input --seed {seed} --json --out parts.transect");
            let summary = folder.run(&decompose).exits(0).summary();
            let shapes = Vec::<Shape>::deserialize(&summary["components"]).unwrap();
            let are_alike = shapes.iter().eq(components.iter().map(|component| &component.shape));
            assert!(are_alike, "{input:?}, seed {seed}: {shapes:?}");

            let places = folder.run(&format!("member parts.transect --json {points}")).exits(0);
            let places = places.summary();
            for index in 0..components.len() {
                let found = &places["points"][index]["components"];
                assert_eq!(found, &json!([index]), "{input:?}, seed {seed}");
            }
        }
    }
}
