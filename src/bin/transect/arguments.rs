//! The command line's arguments, and the options that they stand for.

use std::num::{IntErrorKind, ParseIntError};
use std::path::PathBuf;
use std::str::FromStr;

use clap::{ArgAction, ArgGroup, Args, Parser, Subcommand};
use transect_runner::{Destination, Options, Simd};

use crate::examples::{self, EXIT_STATUS, epilogue};
use crate::tracking::{TrackingArguments, one_of};

/// Samples the solution set of a polynomial system: fast, verified and reproducible.
#[derive(Parser)]
#[command(version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Action,
    /// Log to standard error; repeat for more. RUST_LOG overrides this
    #[arg(short, long, global = true, action = ArgAction::Count, display_order = 100)]
    pub verbose: u8,
}

#[derive(Subcommand)]
pub enum Action {
    #[command(flatten)]
    Job(Box<Command>),
    /// Run the job service, with its web page
    #[cfg(feature = "serve")]
    #[command(after_help = examples::example(examples::SERVE))]
    Serve(crate::serve::ServeArguments),
    /// Print the script that completes commands and options in a shell
    #[command(after_help = examples::example(examples::COMPLETIONS))]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = examples::example(examples::MAN))]
    Man,
}

#[derive(Subcommand)]
pub enum Command {
    /// Sample points: move a witness set to many random planes
    #[command(
        allow_negative_numbers = true,
        after_help = epilogue(examples::SAMPLE)
    )]
    Sample {
        /// How many planes [default: 10]
        #[arg(long, value_name = "N", conflicts_with = "points", value_parser = whole::<u64>)]
        planes: Option<u64>,
        /// Enough planes for at least N points
        #[arg(long, value_name = "N", value_parser = whole::<u64>)]
        points: Option<u64>,
        /// Real planes; keep the real points inside a ball, uniformly by length, area or volume
        #[arg(long)]
        real: bool,
        /// That ball's radius [default: fitted by a pilot run]
        #[arg(long, value_name = "R", requires = "real")]
        radius: Option<f64>,
        /// Its centre, such as 'x=1, y=0' [default: fitted, or the origin if --radius is given]
        #[arg(long, value_name = "POINT", requires = "real", allow_hyphen_values = true)]
        center: Option<String>,
        /// Only part I, from 1, of N parts of the planes; `merge` joins them
        #[arg(long, value_name = "I/N", value_parser = shard)]
        shard: Option<(u64, u64)>,
        /// Go on with the saved run in --out, or start it if there is none
        #[arg(long)]
        resume: bool,
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        table: PathTable,
        #[command(flatten)]
        tracking: TrackingArguments,
    },
    /// Compute one witness set: dimension, degree, plane and points
    #[command(allow_negative_numbers = true, after_help = epilogue(examples::WITNESS))]
    Witness {
        #[command(flatten)]
        common: Common,
    },
    /// Find the irreducible components, in every dimension or of a given witness set
    #[command(allow_negative_numbers = true, after_help = epilogue(examples::DECOMPOSE))]
    Decompose {
        #[command(flatten)]
        job: JobArguments,
        /// Write the components with their witness sets: .transect, .json or .csv
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
        /// Go on with the saved decomposition in --out, or start it if there is none
        #[arg(long)]
        resume: bool,
        #[command(flatten)]
        flags: Flags,
    },
    /// Decompose the intersection of two sets; variables are matched by name
    #[command(
        allow_negative_numbers = true,
        mut_arg("input", |input| input.value_name("A").index(1)),
        after_help = epilogue(examples::INTERSECT)
    )]
    Intersect {
        #[command(flatten)]
        job: JobArguments,
        /// The second set
        #[arg(index = 2)]
        b: PathBuf,
        /// Only one component of A, by its index from 0 in the result of `decompose`
        #[arg(long, value_name = "K", value_parser = whole::<usize>)]
        component_a: Option<usize>,
        /// Only one component of B
        #[arg(long, value_name = "K", value_parser = whole::<usize>)]
        component_b: Option<usize>,
        /// Write the pieces with their witness sets: .transect, .json or .csv
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
        #[command(flatten)]
        flags: Flags,
    },
    /// Tell on which components points lie
    #[command(
        allow_negative_numbers = true,
        group = ArgGroup::new("points").args(["point", "points_file"]).multiple(true).required(true),
        after_help = epilogue(examples::MEMBER)
    )]
    Member {
        #[command(flatten)]
        job: JobArguments,
        /// A point, such as 'x=1, y=2+3i'; may be repeated
        #[arg(long, allow_hyphen_values = true)]
        point: Vec<String>,
        /// A CSV file with a point in each row, under a header such as x,y or x_re,x_im; - is standard input
        #[arg(long, value_name = "FILE")]
        points_file: Option<PathBuf>,
        /// How near a component must be, relative to the point's size
        #[arg(long, value_name = "T", default_value_t = transect_runner::TOLERANCE)]
        tolerance: f64,
        /// Print the summary as one JSON object
        #[arg(long)]
        json: bool,
    },
    /// Find equations for a component, or for its projection on some variables
    #[command(allow_negative_numbers = true, after_help = epilogue(examples::IMPLICITIZE))]
    Implicitize {
        #[command(flatten)]
        job: JobArguments,
        /// Project on these variables [default: all]
        #[arg(long, value_name = "x,y")]
        keep: Option<Vec<String>>,
        /// Only one component, by its index from 0 in the result of `decompose`
        #[arg(long, value_name = "K", value_parser = whole::<usize>)]
        component: Option<usize>,
        /// Write the equations as text, which serves as an input; a .json file gets the summary
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
        #[command(flatten)]
        flags: Flags,
    },
    /// Run a grid of experiments from a configuration file
    #[command(after_help = epilogue(examples::SWEEP))]
    Sweep {
        /// The systems and settings, in TOML
        #[arg(value_name = "CONFIG.toml")]
        config: PathBuf,
        /// The folder for results.csv, timings.csv, report.html and all that repeats the sweep
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        /// Go on with the sweep in --out, or start it if there is none
        #[arg(long)]
        resume: bool,
        /// Replace the sweep in --out; other files there are left alone
        #[arg(long)]
        force: bool,
        /// Print the summary as one JSON object
        #[arg(long)]
        json: bool,
    },
    /// Convert a saved run to another format
    #[command(group = some_file(), after_help = epilogue(examples::EXPORT))]
    Export {
        /// A saved run, which may be unfinished or a shard
        run: PathBuf,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        table: PathTable,
    },
    /// Draw a saved run as one self-contained page
    #[command(after_help = epilogue(examples::REPORT))]
    Report {
        /// A saved run, which may be unfinished or a shard
        run: PathBuf,
        /// Where to write the page
        #[arg(long, value_name = "FILE.html")]
        out: PathBuf,
        #[command(flatten)]
        flags: Flags,
    },
    /// Join the shards of one run
    #[command(group = some_file(), after_help = epilogue(examples::MERGE))]
    Merge {
        /// The saved runs of all shards, in any order
        #[arg(required = true, value_name = "SHARD")]
        shards: Vec<PathBuf>,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        table: PathTable,
    },
}

fn some_file() -> ArgGroup {
    ArgGroup::new("file").args(["out", "paths"]).multiple(true).required(true)
}

#[derive(Args)]
pub struct JobArguments {
    /// Equations, a Bertini input file, a PHCpack witness set or a saved run; - is standard input
    pub input: PathBuf,
    /// Fixes every random choice
    #[arg(long, value_name = "S", default_value_t = 0, value_parser = whole::<u64>)]
    seed: u64,
    /// Worker threads [default: all cores]
    #[arg(long, value_name = "T", value_parser = whole::<usize>)]
    threads: Option<usize>,
    /// Which dimension of the set [default: the highest; all for decompose, member and intersect]
    #[arg(long, value_name = "D", value_parser = whole::<usize>)]
    dimension: Option<usize>,
    /// Force a back end; all give the same bytes
    #[arg(long, default_value = "auto", value_parser = one_of(Simd::ALL, Simd::name))]
    simd: Simd,
    /// The limit on paths in a stage of the first witness set [default: 5000000]
    #[arg(long, value_name = "N", value_parser = whole::<u64>)]
    max_paths: Option<u64>,
}

#[derive(Args)]
pub struct Common {
    #[command(flatten)]
    pub job: JobArguments,
    /// Only one component, by its index from 0 in the result of `decompose`
    #[arg(long, value_name = "K", value_parser = whole::<usize>)]
    component: Option<usize>,
    /// Report the condition numbers of the points
    #[arg(long)]
    condition_numbers: bool,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Output {
    /// Write the points: .transect (a saved run), .json, .csv, .npy, .mat, .m2, or .phc for one plane
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args)]
pub struct Flags {
    /// Replace files that exist
    #[arg(long)]
    pub force: bool,
    /// Print the summary as one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args, Default)]
pub struct PathTable {
    /// Write a row of counts and timings for each path
    #[arg(long, value_name = "FILE.csv")]
    paths: Option<PathBuf>,
}

/// The standard message for `-1` or `1e6` is "invalid digit found in string".
pub fn whole<T: FromStr<Err = ParseIntError>>(text: &str) -> Result<T, &'static str> {
    text.parse().map_err(|error: ParseIntError| match error.kind() {
        IntErrorKind::PosOverflow => "the number is too large",
        _ => "expected a whole number in plain digits, such as 1000",
    })
}

fn shard(text: &str) -> Result<(u64, u64), &'static str> {
    let (index, count) =
        text.split_once('/').ok_or("expected a part and the number of parts, such as 2/8")?;
    Ok((whole(index)?, whole(count)?))
}

impl Output {
    pub fn destination(&self, table: &PathTable) -> Destination {
        Destination { out: self.out.clone(), paths: table.paths.clone(), force: self.flags.force }
    }
}

impl Flags {
    pub fn destination(&self, out: &Option<PathBuf>) -> Destination {
        Destination { out: out.clone(), paths: None, force: self.force }
    }
}

impl Common {
    pub fn options(&self, table: &PathTable) -> Options {
        let Self { component, condition_numbers, .. } = *self;
        let destination = self.output.destination(table);
        Options { component, condition_numbers, destination, ..self.job.options() }
    }
}

impl JobArguments {
    pub fn options(&self) -> Options {
        let Self { seed, threads, dimension, simd, max_paths, .. } = *self;
        Options { seed, threads, dimension, simd, max_paths, ..Options::default() }
    }
}
