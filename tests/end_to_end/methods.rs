//! The methods other than the default, and condition numbers.

use num_complex::Complex64;

use crate::harness::{CIRCLE, Folder, example};
use crate::oracle::complex;

fn distance(a: &[Complex64], b: &[Complex64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).norm_sqr()).sum::<f64>().sqrt()
}

#[test]
fn local_global_and_extrinsic_reach_the_same_points_on_the_same_planes() {
    for (name, degree) in [("griffis-duffy.txt", 40), ("minors-2x6.txt", 32), ("torus.txt", 4)] {
        let (text, folder) = (example(name), Folder::with(&example(name)));
        folder.run("witness input --out first.transect").exits(0);
        folder.run("sample first.transect --out default.json").exits(0);
        let default = folder.export("default.json");
        for method in ["local", "global", "extrinsic"] {
            for steps in ["", "--step-control feedback", "--predictor shift"] {
                let options = format!("--method {method} {steps} --out other.json --force --json");
                let run = folder.run(&format!("sample first.transect {options}")).exits(0);
                assert_eq!(run.summary()["method"], method);
                // Repairs use the default method, so they must not be what finds the points.
                let retracked = run.summary()["retracked"].as_u64().unwrap();
                assert!(retracked <= 2 * degree as u64, "{name} {options}: {retracked}");
                let other = folder.export("other.json");
                other.assert_complete(&text, 10, degree);
                for (a, b) in default.witness_sets.iter().zip(&other.witness_sets) {
                    assert_eq!((&a.offset, &a.basis), (&b.offset, &b.basis));
                    for point in a.points.iter().map(|point| complex(point)) {
                        let size = point.iter().map(|x| x.norm()).fold(1.0, f64::max);
                        let near = |other: &Vec<_>| distance(&point, &complex(other)) < 1e-9 * size;
                        assert!(b.points.iter().any(near), "{name} {options}");
                    }
                }
            }
        }
    }
}

#[test]
fn the_offset_method_gives_good_points_but_loses_some() {
    let text = example("cyclic8.txt");
    let folder = Folder::with(&text);
    let run = folder.run("sample input --method offset --planes 4 --out a.json --json");
    let summary = run.exits(1).says("several paths to one point").summary();
    let export = folder.export("a.json");
    export.assert_sound(&text);
    let counts: Vec<_> = export.witness_sets.iter().map(|set| set.points.len()).collect();
    assert!(counts.iter().all(|count| (72..144).contains(count)), "{counts:?}");
    assert_eq!(summary["points"], counts.iter().sum::<usize>());
    assert_eq!(summary["incomplete_planes"], serde_json::json!([0, 1, 2, 3]));
    assert!(summary["retracked"].as_u64().unwrap() < 30);
}

#[test]
fn shifts_are_as_long_as_h_says_unless_algorithm_2_shortens_them() {
    // On a line, every shift is corrected by exactly one Newton iteration.
    let folder = Folder::with("x + 2*y - 1;");
    let per_path = |options: &str| {
        let run = folder.run(&format!("sample input --method offset --json {options}")).exits(0);
        assert_eq!(run.summary()["wasted_iterations"], 0);
        run.summary()["steps_per_path"]["mean"].as_f64().unwrap()
    };
    let plain = per_path("--h 0.01 --delta 1e9");
    for (options, factor) in [
        ("--h 0.001 --delta 1e9", 10.0),
        ("--h 0.01 --delta 1e-9 --step-control feedback", 1.0),
        ("--h 0.01 --delta 1e-9 --rho 0.5", 8.0),
        ("--h 0.01 --delta 1e-9 --rho 0.25", 64.0),
    ] {
        assert!((per_path(options) / plain / factor - 1.0).abs() < 0.03, "{options}");
    }
}

#[test]
fn every_method_gives_the_same_bytes_on_any_threads_and_back_end() {
    let folder = Folder::with(&example("minors-2x6.txt"));
    for method in ["offset", "global", "extrinsic", "extrinsic --predictor shift"] {
        let bytes = |options: &str| {
            folder.run(&format!("sample input --method {method} {options} --out a.npy --force"));
            folder.bytes("a.npy")
        };
        assert!(bytes("--threads 1") == bytes("--threads 3 --simd scalar"), "{method}");
    }
}

#[test]
fn settings_are_checked_and_runs_of_different_methods_do_not_mix() {
    let folder = Folder::with(CIRCLE);
    folder.refuses("sample input --method lokal", "local");
    folder.refuses("sample input --h 0.1", "setting of the shift predictor");
    folder.refuses("sample input --method offset --rho 1", "rho must be from");
    folder.refuses("sample input --method offset --h NaN", "h must be from");
    folder.run("sample input --method global --out run.transect").exits(0);
    folder.refuses("sample input --out run.transect --resume", "begun with `global`");
    folder.run("sample input --method global --planes 12 --out run.transect --resume").exits(0);
}

#[test]
fn condition_numbers_follow_their_formulas() {
    // The coefficients make the tracker rescale, which must not show.
    let folder = Folder::with("3*x - 400*y - 5;");
    let run = folder.run("witness input --condition-numbers --out a.json --json").exits(0);
    let set = &folder.export("a.json").witness_sets[0];
    let (offset, v, point) =
        (complex(&set.offset), complex(&set.basis[0]), complex(&set.points[0]));
    let zero = [Complex64::ZERO; 2];
    let v = [v[0], v[1]].map(|entry| entry / distance(&v, &zero));
    let gradient = 3f64.hypot(400.0);
    // The larger singular value of a 2 by 2 matrix, from its Frobenius norm and determinant.
    let largest = |square: f64, det: f64| {
        (square + (square * square - 4.0 * det * det).sqrt()).sqrt() / 2f64.sqrt()
    };
    let slope = (3.0 * v[0] - 400.0 * v[1]).norm();
    let extrinsic = largest(gradient * gradient + 1.0, slope).powi(2) / slope;
    let area = (offset[0] * v[1] - offset[1] * v[0]).norm();
    let plane = largest(distance(&offset, &zero).powi(2) + 1.0, area);
    let intrinsic = gradient / slope * plane * 1f64.hypot(distance(&point, &offset).recip());
    for (name, expected) in
        [("extrinsic", extrinsic), ("intrinsic", intrinsic), ("local_intrinsic", 1.0)]
    {
        let found = |field: &str| run.summary()["condition_numbers"][name][field].as_f64().unwrap();
        assert!((found("max") / expected - 1.0).abs() < 1e-9, "{name}: not {expected}");
        assert!((found("median") / expected - 1.0).abs() < 1e-3, "{name}: not {expected}");
    }
    assert!(folder.run("witness input --json").summary().get("condition_numbers").is_none());
}
