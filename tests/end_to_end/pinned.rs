//! Pins the bytes of some results, and the effort of the search, under the present `NUMERICS`.
//!
//! A change that moves a line of `pinned.txt` must raise `NUMERICS`. The failure then names a file
//! with the new table, to be copied over the old one.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::harness::{Folder, example};

/// A line is `system | arguments | result`, where the system is a file's name or equations.
const TABLE: &str = include_str!("pinned.txt");

/// The 64-bit FNV-1a hash. The standard library's hash may change with the compiler.
fn hash(bytes: &[u8]) -> u64 {
    let absorb = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, absorb)
}

/// The hash of a command's points, the steps of its search, a decomposition's counts, and whether
/// it is incomplete.
fn result(system: &str, arguments: &str) -> String {
    let equations = if system.ends_with(';') { system.to_owned() } else { example(system) };
    let folder = Folder::with(&equations);
    let run = folder.run(&format!("{arguments} input -v --json --out out.csv"));
    assert!(!run.stdout.is_empty(), "{system} | {arguments}: {}", run.stderr);
    let (summary, mut result) = (run.summary(), format!("{:016x}", hash(&folder.bytes("out.csv"))));
    let (_, last_count) = run.stderr.rsplit_once(" steps=").unwrap();
    write!(result, ", {} steps", last_count.split_whitespace().next().unwrap()).unwrap();
    if let Some(loops) = summary.get("loops") {
        write!(result, ", {} paths, {loops} loops", summary["paths"]).unwrap();
    }
    if summary["complete"] != true {
        result += ", incomplete";
    }
    result
}

#[test]
fn bytes_and_counts_stay_until_the_numerics_are_raised() {
    let (mut table, mut changes) = (String::new(), String::new());
    for line in TABLE.lines() {
        let [system, arguments, pinned] = Vec::from_iter(line.split('|').map(str::trim))[..] else {
            panic!("not a line of the table: {line}");
        };
        let found = result(system, arguments);
        writeln!(table, "{system} | {arguments} | {found}").unwrap();
        if found != pinned {
            writeln!(changes, "{system} | {arguments} | {found}, not {pinned}").unwrap();
        }
    }
    let new = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pinned.txt");
    fs::write(&new, table).unwrap();
    assert!(
        changes.is_empty(),
        "{changes}If NUMERICS was raised for this: cp {} tests/end_to_end/pinned.txt",
        new.display()
    );
}
