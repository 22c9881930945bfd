//! What a user of the library alone has to compile.

use std::collections::BTreeSet;
use std::process::Command;

/// Crates that only the command line's reports and sweeps need.
const FOR_COMMANDS: [&str; 7] =
    ["clap", "maud", "plotters", "sysinfo", "toml", "transect-report", "transect-sweep"];

/// The names of the crates that `transect` is built from, with these flags.
fn compiled_with(flags: &[&str]) -> BTreeSet<String> {
    let output = Command::new(env!("CARGO"))
        .args(["tree", "--locked", "--package=transect", "--edges=normal,build", "--prefix=none"])
        .args(flags)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let tree = String::from_utf8(output.stdout).unwrap();
    tree.lines().filter_map(|line| line.split(' ').next()).map(String::from).collect()
}

#[test]
fn the_library_alone_compiles_nothing_of_reports_and_sweeps() {
    let library = compiled_with(&["--no-default-features"]);
    let command_line = compiled_with(&["--no-default-features", "--features=cli"]);
    for name in FOR_COMMANDS {
        assert!(command_line.contains(name), "{name} is no longer used, so take it off the list");
        assert!(!library.contains(name), "without default features, {name} is still compiled");
    }
}
