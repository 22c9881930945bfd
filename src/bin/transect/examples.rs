//! What `--help` ends with. Each example runs as it stands, in an empty folder.

pub const EXIT_STATUS: &str = "\
Exit status:
    0  the answer is complete and verified
    1  finished, but something could not be verified or written
    2  bad input or usage; nothing was written
  130  interrupted; a saved run can be resumed";

const CUBIC: &str = "echo 'x^2 - y; x*y - z; x*z - y^2;' > cubic.txt";
const RUN: &str = "transect sample cubic.txt --planes 1000 --out run.transect";

pub const SAMPLE: &[&str] = &[CUBIC, "transect sample cubic.txt --points 100000 --out points.npy"];
pub const WITNESS: &[&str] = &["echo 'x^2 - y; x*y - z; x*z - y^2;' | transect witness -"];
pub const DECOMPOSE: &[&str] =
    &["echo 'x*z; y*z;' > union.txt", "transect decompose union.txt --out parts.transect"];
pub const INTERSECT: &[&str] = &[
    "echo 'x^2 + y^2 + z^2 - 4;' > sphere.txt",
    "echo '(x - 1)^2 + y^2 - 1;' > cylinder.txt",
    "transect intersect sphere.txt cylinder.txt",
];
pub const MEMBER: &[&str] = &[CUBIC, "transect member cubic.txt --point 'x=2, y=4, z=8'"];
pub const IMPLICITIZE: &[&str] = &[CUBIC, "transect implicitize cubic.txt --keep y,z"];
pub const SWEEP: &[&str] = &[
    CUBIC,
    r#"echo 'systems = ["cubic.txt"]' > grid.toml"#,
    r#"echo 'methods = ["local", "global"]' >> grid.toml"#,
    "transect sweep grid.toml --out results",
];
pub const EXPORT: &[&str] = &[CUBIC, RUN, "transect export run.transect --out points.npy"];
pub const REPORT: &[&str] = &[CUBIC, RUN, "transect report run.transect --out run.html"];
pub const MERGE: &[&str] = &[
    CUBIC,
    "transect sample cubic.txt --planes 1000 --shard 1/2 --out shard-1.transect",
    "transect sample cubic.txt --planes 1000 --shard 2/2 --out shard-2.transect",
    "transect merge shard-*.transect --out run.transect",
];
#[cfg(feature = "serve")]
pub const SERVE: &[&str] = &["transect serve --listen 127.0.0.1:8642 --data jobs"];
pub const COMPLETIONS: &[&str] = &["transect completions bash > transect.bash"];
pub const MAN: &[&str] = &["transect man > transect.1"];

pub fn example(lines: &[&str]) -> String {
    format!("Example:\n  {}", lines.join("\n  "))
}

pub fn epilogue(lines: &[&str]) -> String {
    format!("{}\n\n{EXIT_STATUS}", example(lines))
}
