//! The `transect` command: turns arguments into a job, and shows its result.

mod arguments;
mod components;
mod display;
mod equations;
mod examples;
mod failure;
mod logging;
mod manual;
mod progress;
#[cfg(feature = "serve")]
mod serve;
mod tracking;

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Parser;
use transect_runner::{Amount, Error, ErrorKind, Input, Job, Options, RealOptions, export, merge};
use transect_sweep::{SweepOptions, sweep};

use arguments::{Action, Arguments, Command, PathTable};
use display::Report;
use failure::Failure;
use progress::Progress;

const FIRST_SET: &str = "finding the first witness set";
const PREPARING: &str = "preparing the sweep";
const DECOMPOSING: &str = "decomposing";
const INTERPOLATING: &str = "interpolating";
const CHECKING: &str = "checking the records";

const INCOMPLETE: u8 = 1;
const BAD_INPUT: u8 = 2;
const INTERRUPTED: u8 = 130;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    ExitCode::from(match &arguments.command {
        Action::Job(command) => {
            logging::start(arguments.verbose);
            conclude(run(command, arguments.verbose == 0))
        }
        Action::Completions { shell } => show(&Report::of_text(manual::completions(*shell))),
        Action::Man => show(&Report::of_text(manual::page())),
        #[cfg(feature = "serve")]
        Action::Serve(service) => {
            logging::start_structured(arguments.verbose);
            let refused = service.run().inspect_err(|error| complain(&format!("error: {error}")));
            refused.map_or(BAD_INPUT, |()| 0)
        }
    })
}

/// Shows the outcome, and gives the exit status.
fn conclude(outcome: Result<Report, Failure>) -> u8 {
    match outcome {
        Ok(report) => show(&report),
        Err(Failure { kind, text }) => {
            complain(&text);
            match kind {
                ErrorKind::BadInput => BAD_INPUT,
                ErrorKind::Interrupted => INTERRUPTED,
                _ => INCOMPLETE,
            }
        }
    }
}

fn run(command: &Command, show_progress: bool) -> Result<Report, Failure> {
    let progress = |doing| Progress::new(doing, show_progress);
    Ok(match command {
        Command::Sample {
            planes,
            points,
            real,
            radius,
            center,
            shard,
            resume,
            common,
            table,
            tracking,
        } => {
            let input = read(&common.job.input)?;
            let center = center.as_deref().map(|text| input.read_center(text)).transpose()?;
            let options = Options {
                amount: planes.map(Amount::Planes).or(points.map(Amount::Points)),
                real: real.then_some(RealOptions { radius: *radius, center }),
                shard: *shard,
                resume: *resume,
                tracking: tracking.tracking(),
                ..common.options(table)
            };
            let job = Job::new(&input, &options, cancel_on_signal())?;
            Report::of_sample(job.sample(&mut progress(FIRST_SET))?, common.output.flags.json)
        }
        Command::Witness { common } => {
            let (input, options) =
                (read(&common.job.input)?, common.options(&PathTable::default()));
            let job = Job::new(&input, &options, cancel_on_signal())?;
            let _spinner = progress(FIRST_SET);
            Report::of_witness(job.witness()?.summary, common.output.flags.json)
        }
        Command::Decompose { job, out, resume, flags } => {
            let destination = flags.destination(out);
            let (input, options) =
                (read(&job.input)?, Options { destination, resume: *resume, ..job.options() });
            let job = Job::new(&input, &options, cancel_on_signal())?;
            let _spinner = progress(DECOMPOSING);
            Report::of_decomposition(job.decompose()?.summary, flags.json)
        }
        Command::Intersect { job, b, component_a, component_b, out, flags } => {
            let destination = flags.destination(out);
            let (a, options) = (read(&job.input)?, Options { destination, ..job.options() });
            // Standard input can be read only once.
            let b = if *b == job.input { a.clone() } else { read(b)? };
            let job = Job::new(&a, &options, cancel_on_signal())?;
            let _spinner = progress("intersecting");
            Report::of_decomposition(
                job.intersect(&b, [*component_a, *component_b])?.summary,
                flags.json,
            )
        }
        Command::Member { job, point, points_file, tolerance, json } => {
            let (input, options) = (read(&job.input)?, job.options());
            let mut points =
                point.iter().map(|text| input.read_point(text)).collect::<Result<Vec<_>, _>>()?;
            match points_file.as_deref() {
                Some(path) if path == Path::new("-") => points.extend(
                    input.read_points(Path::new("standard input"), Ok(io::stdin().lock()))?,
                ),
                Some(path) => points.extend(input.read_points(path, File::open(path))?),
                None => {}
            }
            let job = Job::new(&input, &options, cancel_on_signal())?;
            let _spinner = progress(DECOMPOSING);
            Report::of_membership(job.member(&points, *tolerance)?, *json)
        }
        Command::Implicitize { job, keep, component, out, flags } => {
            let destination = flags.destination(out);
            let options = Options { destination, component: *component, ..job.options() };
            let input = read(&job.input)?;
            let job = Job::new(&input, &options, cancel_on_signal())?;
            let _spinner = progress(INTERPOLATING);
            Report::of_equations(job.implicitize(keep.as_deref())?, flags.json)
        }
        Command::Sweep { config, out, resume, force, json } => {
            let options = SweepOptions { out: out.clone(), resume: *resume, force: *force };
            let summary = sweep(config, &options, cancel_on_signal(), &mut progress(PREPARING));
            Report::of_sweep(summary?, out, *json)
        }
        Command::Export { run, output, table } => {
            let summary = export(
                run,
                &output.destination(table),
                &cancel_on_signal(),
                &mut progress(CHECKING),
            );
            Report::of_export(summary?, output.flags.json)
        }
        Command::Report { run, out, flags } => {
            let cancel = cancel_on_signal();
            let summary =
                transect_report::report(run, out, flags.force, &cancel, &mut progress(CHECKING));
            Report::of_export(summary?, flags.json)
        }
        Command::Merge { shards, output, table } => {
            let summary = merge(
                shards,
                &output.destination(table),
                &cancel_on_signal(),
                &mut progress(CHECKING),
            );
            Report::of_export(summary?, output.flags.json)
        }
    })
}

fn read(path: &Path) -> Result<Input, Error> {
    if path != Path::new("-") {
        return Input::from_file(path);
    }
    if io::stdin().is_terminal() {
        let end = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
        complain(&format!("Type the equations, then {end} on a line of its own."));
    }
    Input::from_reader("standard input", io::stdin().lock())
}

fn show(report: &Report) -> u8 {
    let written = io::stdout().lock().write_all(report.text.as_bytes());
    report.warnings.iter().for_each(|warning| complain(&format!("warning: {warning}")));
    match written {
        // A reader that stops early, such as `head`, has what it wanted.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            complain(&format!("error: cannot write the summary: {error}"));
            INCOMPLETE
        }
        _ if report.complete => 0,
        _ => INCOMPLETE,
    }
}

/// Unlike `eprintln!`, this does not panic if standard error is closed.
fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "{}", message.trim_end());
}

/// The first signal stops the job cleanly, and a second ends the process at once.
fn cancel_on_signal() -> Arc<AtomicBool> {
    let cancel = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&cancel);
    let installed = ctrlc::set_handler(move || {
        if flag.swap(true, Ordering::Relaxed) {
            std::process::exit(INTERRUPTED.into());
        }
    });
    if let Err(error) = installed {
        tracing::warn!("a signal will end the process without cleaning up: {error}");
    }
    cancel
}
