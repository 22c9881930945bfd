//! The release's sweep folders resume, and keep their finished cells.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use super::stored_path;
use crate::harness::Folder;

type Row = BTreeMap<String, String>;

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &target);
        } else {
            fs::copy(entry.path(), target).unwrap();
        }
    }
}

fn rows(table: &Path) -> Vec<Row> {
    csv::Reader::from_path(table).unwrap().deserialize().map(Result::unwrap).collect()
}

/// Resumes a sweep of two cells, and expects the first `kept` to be the release's, with its timings.
fn assert_resumes(name: &str, kept: usize) {
    let folder = Folder::with("systems = [\"circle.txt\"]\nseeds = [1, 2]\nplanes = 4\n");
    folder.write("circle.txt", "x^2 + y^2 - 1;\n");
    copy_folder(&stored_path("sweeps").join(name), &folder.path("out"));
    let summary = folder
        .run("sweep input --out out --resume --json")
        .exits(0)
        .says("began under another release")
        .summary();
    assert_eq!((&summary["cells"], &summary["resumed"]), (&2.into(), &kept.into()));
    for table in ["results.csv", "timings.csv"] {
        let found = rows(&folder.path("out").join(table));
        let released = rows(&stored_path("sweeps/finished").join(table));
        assert_eq!(found.len(), 2);
        for (found, released) in found.iter().zip(&released[..kept]) {
            for (column, value) in released {
                assert_eq!(found.get(column), Some(value), "{column} of {table}");
            }
        }
    }
    let last = &rows(&folder.path("out/results.csv"))[1];
    assert_eq!([&last["seed"], &last["points"], &last["complete"]], ["2", "8", "true"]);
    assert!(folder.text("out/report.html").contains("circle"));
}

#[test]
fn a_finished_sweep_opens_whole() {
    assert_resumes("finished", 2);
}

#[test]
fn an_unfinished_sweep_resumes() {
    assert_resumes("unfinished", 1);
}
