//! A grid of experiments from one configuration, into a folder that is enough to repeat it.

mod columns;
mod companion;
mod error;
mod family;
mod folder;
mod grid;
mod machine;
mod plan;
mod records;
mod run;
mod sampling;
mod summary;
mod systems;
mod table;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use error::SweepError;
use folder::Folder;
use plan::{Experiment, Plan};
use run::Run;
pub use summary::SweepSummary;

use crate::Error;
use crate::report::{Results, SweepData, sweep_page};

/// Where a sweep writes.
#[derive(Clone, Debug, Default)]
pub struct SweepOptions {
    /// The folder, which is created if need be.
    pub out: PathBuf,
    /// Whether to go on with the sweep that is there. This goes before `force`.
    pub resume: bool,
    /// Whether to replace the sweep that is there.
    pub force: bool,
}

/// Watches a sweep. It is called on the thread that runs it.
pub trait SweepObserver {
    /// Work begins on the cell of this description, after so many of all the cells.
    fn cell(&mut self, done: usize, cells: usize, description: &str);
}

/// What an experiment leaves, once each of its cells has an outcome.
struct Findings {
    results: Vec<u8>,
    timings: Vec<u8>,
    page: Results,
}

/// Runs the sweep of a configuration file. Setting `cancel` stops it soon after.
pub fn sweep(
    config: &Path,
    options: &SweepOptions,
    cancel: Arc<AtomicBool>,
    observer: &mut dyn SweepObserver,
) -> Result<SweepSummary, Error> {
    let plan = Plan::read(config)?;
    let name = config.file_stem().unwrap_or_default().to_string_lossy();
    let folder = Folder::open(options, &plan, &name)?;
    let mut run = Run::new(&folder, cancel, observer);
    plan.systems
        .iter()
        .flat_map(|system| system.warnings())
        .for_each(|text| run.summary.warn(text));
    folder.warnings().for_each(|text| run.summary.warn(text));
    let findings = match &plan.experiment {
        Experiment::Sampling(grid) => sampling::run(&plan, grid, &mut run)?,
        Experiment::Companion => companion::run(&plan, &mut run)?,
    };

    let (summary, manifest) = (run.summary.finish(), folder.manifest());
    let page = sweep_page(&SweepData {
        name: manifest.name.clone(),
        version: manifest.version.clone(),
        hardware: manifest.machine.facts(),
        warnings: summary.warnings.clone(),
        results: findings.page,
    });
    folder.publish([&findings.results, &findings.timings, page.as_bytes()])?;
    Ok(summary)
}
