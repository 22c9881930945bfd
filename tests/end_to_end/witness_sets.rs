//! PHCpack witness sets as input, whole and edited.

use num_complex::Complex64;

use crate::harness::{Folder, example};
use crate::oracle::{Export, complex};

const LINE_AND_CIRCLE: &str = "(x - 2)*(x^2 + y^2 - 1);";

/// A witness set's text, split so that its solutions can be edited.
struct Given {
    equations: String,
    head: String,
    /// Each solution's lines, after the one that numbers it.
    solutions: Vec<String>,
}

/// The name and value in a line such as `x : 1.0E+00 0.0E+00`.
fn coordinate(line: &str) -> Option<(&str, Complex64)> {
    let [name, ":", re, im] = line.split_whitespace().collect::<Vec<_>>()[..] else { return None };
    Some((name, Complex64::new(re.parse().ok()?, im.parse().ok()?)))
}

fn is_on_the_line(solution: &str) -> bool {
    solution.lines().filter_map(coordinate).any(|(name, x)| name == "x" && (x - 2.0).norm() < 1e-9)
}

/// Rewrites the value of each variable.
fn edit(solution: &mut String, write: impl Fn(Complex64) -> String) {
    let line = |line: &str| match coordinate(line) {
        Some((name, value)) if name != "t" && !name.starts_with("zz") => {
            format!(" {name} : {}\n", write(value))
        }
        _ => format!("{line}\n"),
    };
    *solution = solution.lines().map(line).collect();
}

impl Given {
    fn of(equations: &str) -> Self {
        let folder = Folder::with(equations);
        folder.run("witness input --seed 3 --out w.phc").exits(0);
        let text = folder.text("w.phc");
        let (head, list) = text.split_once("THE SOLUTIONS :").unwrap();
        let body = |solution: &str| solution.split_once('\n').unwrap().1.trim_end().to_owned();
        let solutions = list.split("\nsolution ").skip(1).map(body).collect();
        Self { equations: equations.to_owned(), head: head.to_owned(), solutions }
    }

    fn text(&self) -> String {
        let (count, rule) = (self.solutions.len(), "=".repeat(75));
        let variables = self.head.split_whitespace().next().unwrap();
        let mut text = format!("{}THE SOLUTIONS :\n{count} {variables}\n{rule}\n", self.head);
        for (number, solution) in (1..).zip(&self.solutions) {
            text += &format!("solution {number} :\n{}\n", solution.trim_end());
        }
        text
    }

    fn assert_complete(&self, dimension: i64, degree: usize) -> Export {
        let folder = Folder::with(&self.text());
        folder.run("witness input --json --out w.json").exits(0).finds(dimension, degree);
        folder.export("w.json").assert_complete(&self.equations, 1, degree);
        folder.run("sample input --json --out s.json").exits(0).finds(dimension, degree);
        let export = folder.export("s.json");
        export.assert_complete(&self.equations, 10, degree);
        export
    }

    /// Expects the fault to be named, and the good points to be kept.
    fn assert_incomplete(&self, message: &str, good: usize) {
        for command in ["witness", "sample"] {
            let folder = Folder::with(&self.text());
            let outcome = folder.run(&format!("{command} input --json --out o.json"));
            assert_eq!(outcome.exits(1).says(message).summary()["complete"], false);
            let export = folder.export("o.json");
            assert!(!export.witness_sets.is_empty());
            assert!(
                export.witness_sets.iter().all(|set| !set.complete && set.points.len() == good)
            );
            export.assert_sound(&self.equations);
        }
    }
}

#[test]
fn a_whole_set_is_sampled() {
    // Underdetermined, square and overdetermined systems are embedded differently.
    for (name, dimension, degree) in [
        ("torus.txt", 2, 4),
        ("minors-2x6.txt", 7, 32),
        ("badly-scaled.txt", 1, 4),
        ("cyclic4.txt", 1, 4),
        ("griffis-duffy.txt", 1, 40),
        ("sphere-line-point.txt", 2, 2),
    ] {
        Given::of(&example(name)).assert_complete(dimension, degree);
    }
}

#[test]
fn only_the_given_components_are_sampled() {
    for (line, degree) in [(true, 1), (false, 2)] {
        let mut given = Given::of(LINE_AND_CIRCLE);
        given.solutions.retain(|solution| is_on_the_line(solution) == line);
        let export = given.assert_complete(1, degree);
        for point in export.witness_sets.iter().flat_map(|set| &set.points) {
            assert_eq!((complex(point)[0] - 2.0).norm() < 1e-9, line);
        }
    }
}

#[test]
fn points_with_few_digits_are_refined() {
    let mut given = Given::of(&example("twisted-cubic.txt"));
    for solution in &mut given.solutions {
        edit(solution, |x| format!("{:.5E} {:.5E}", x.re, x.im));
    }
    given.assert_complete(1, 3);
}

#[test]
fn a_wrong_point_is_left_out() {
    let mut given = Given::of(&example("torus.txt"));
    edit(&mut given.solutions[1], |_| "7.0E+01 -3.0E+01".to_owned());
    given.assert_incomplete("1 of the 4 points", 3);
}

#[test]
fn a_repeated_point_counts_once() {
    let mut given = Given::of(&example("torus.txt"));
    given.solutions.push(given.solutions[0].clone());
    given.assert_incomplete("repeated", 4);
}

#[test]
fn a_missing_point_fails_the_trace_test() {
    let mut given = Given::of(&example("torus.txt"));
    given.solutions.pop();
    given.assert_incomplete("trace test", 3);
}

#[test]
fn a_set_that_is_cut_short_or_of_another_dimension_is_refused() {
    let text = Given::of(&example("torus.txt")).text();
    Folder::with(&text).refuses("sample input --dimension 1 --out s.csv", "dimension 2, not 1");
    let short = &text[..text.find("solution 4").unwrap()];
    Folder::with(short).refuses("sample input --out s.csv", "input:");
}

#[test]
fn threads_do_not_change_the_samples_of_a_given_set() {
    let folder = Folder::with(&Given::of(&example("cyclic4.txt")).text());
    folder.run("sample input --planes 300 --threads 1 --simd scalar --out a.npy").exits(0);
    folder.run("sample input --planes 300 --threads 7 --out b.npy").exits(0);
    assert!(folder.bytes("a.npy") == folder.bytes("b.npy"));
}

#[test]
fn a_given_set_is_broken_up_and_loops_find_its_missing_points() {
    let mut given = Given::of("(x - 2)*(x^5 + y^5 + x*y - 1)*(x^2 + y^2 - 3)^2;");
    let shapes = |given: &Given, note: &str| {
        let run = Folder::with(&given.text()).run("decompose input --json").exits(0).says(note);
        crate::components::shapes(&run.summary())
    };
    assert_eq!(shapes(&given, ""), [(1, 5, 1), (1, 2, 2), (1, 1, 1)]);
    given.solutions.retain(|solution| !is_on_the_line(solution));
    given.solutions.pop();
    assert_eq!(shapes(&given, "loops found 1 points"), [(1, 5, 1), (1, 2, 2)]);
}

#[test]
fn singular_points_with_half_their_digits_are_deflated() {
    let mut given = Given::of("(x^2 + y^2 - 3)^2;");
    given
        .solutions
        .iter_mut()
        .for_each(|text| edit(text, |x| format!("{:.8E} {:.8E}", x.re, x.im)));
    Folder::with(&given.text()).run("sample input --json").exits(0).finds(1, 2);
}
