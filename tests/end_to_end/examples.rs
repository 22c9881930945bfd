//! Runs the pages in `docs/examples`.
//!
//! Each `transect` command in a `sh` block must succeed. Each line of a `text` block must be in
//! what the `sh` block before it printed, spacing aside.

use std::fs;
use std::path::Path;

use crate::harness::Folder;

/// What `--points` is cut down to, so that a page may show a long run.
const MOST_POINTS: u64 = 20;

/// The words of a command, of which some may be in single quotes.
fn words(line: &str) -> Vec<String> {
    let line = line.split(" #").next().unwrap();
    let pieces = line.split('\'').enumerate().flat_map(|(index, piece)| match index % 2 {
        0 => piece.split_whitespace().collect(),
        _ => vec![piece],
    });
    pieces.map(str::to_owned).collect()
}

fn run(folder: &Folder, root: &Path, line: &str) -> String {
    let (words, mut command) = (words(line), folder.command(""));
    for pair in words.windows(2) {
        match (&pair[0][..], &pair[1]) {
            ("--points", count) => command.arg(MOST_POINTS.min(count.parse().unwrap()).to_string()),
            (_, path) if path.contains('/') && root.join(path).is_file() => {
                command.arg(root.join(path))
            }
            (_, word) => command.arg(word),
        };
    }
    folder.outcome(line, command.output().unwrap()).exits(0).stdout
}

fn check(root: &Path, page: &Path) {
    let text = fs::read_to_string(page).unwrap().replace("\\\n", " ");
    let spaced = |text: &str| format!(" {} ", Vec::from_iter(text.split_whitespace()).join(" "));
    let (folder, mut printed, mut stated) = (Folder::with(""), String::new(), 0);
    for block in text.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", body) => {
                let commands = body.lines().filter(|line| line.starts_with("transect "));
                printed = commands.map(|line| run(&folder, root, line)).collect();
            }
            ("text", body) => {
                for line in body.lines().filter(|line| !line.is_empty()) {
                    let found = spaced(&printed).contains(&spaced(line));
                    assert!(found, "{} states {line:?}, but got:\n{printed}", page.display());
                    stated += 1;
                }
            }
            _ => {}
        }
    }
    assert!(stated > 0, "{} states no result in a text block", page.display());
}

#[test]
fn every_example_prints_what_its_page_states() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files =
        fs::read_dir(root.join("docs/examples")).unwrap().map(|entry| entry.unwrap().path());
    let pages: Vec<_> = files.filter(|path| path.extension().is_some_and(|e| e == "md")).collect();
    assert!(!pages.is_empty());
    pages.iter().for_each(|page| check(root, page));
}
