//! Gives each cell its outcome in turn: the stored one, or a new one that is then stored.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde::Serialize;
use serde::de::DeserializeOwned;
use transect_report::Results;
use transect_runner::{Error, ErrorKind};
use transect_scheduler::Cancelled;

use crate::folder::Folder;
use crate::summary::SweepSummary;

/// Watches a sweep. It is called on the thread that runs it.
pub trait SweepObserver {
    /// Work begins on the cell of this description, after so many of all the cells.
    fn cell(&mut self, done: usize, cells: usize, description: &str);
}

/// What an experiment leaves, once each of its cells has an outcome.
pub(crate) struct Findings {
    pub results: Vec<u8>,
    pub timings: Vec<u8>,
    pub page: Results,
}

/// What a cell measured, or why it failed.
pub(crate) type CellOutcome<T> = Result<T, String>;

/// Makes any error the outcome of its cell, except an interruption, which ends the sweep.
///
/// The outcome is the cause alone, since a configuration has no key for the options in any advice.
pub(crate) fn contained<T>(result: Result<T, Error>) -> Result<CellOutcome<T>, Error> {
    match result {
        Err(error) if error.kind() == ErrorKind::Interrupted => Err(error),
        other => Ok(other.map_err(|error| error.to_string())),
    }
}

pub(crate) struct CellRunner<'a> {
    folder: &'a Folder,
    observer: &'a mut dyn SweepObserver,
    pub cancel: Arc<AtomicBool>,
    pub summary: SweepSummary,
}

impl<'a> CellRunner<'a> {
    pub fn new(
        folder: &'a Folder,
        cancel: Arc<AtomicBool>,
        observer: &'a mut dyn SweepObserver,
    ) -> Self {
        Self { folder, observer, cancel, summary: SweepSummary::default() }
    }

    /// The outcome of the next cell. A failure is not stored, since its cause may pass.
    pub fn next_cell<T: Serialize + DeserializeOwned>(
        &mut self,
        description: &str,
        measure: impl FnOnce() -> Result<CellOutcome<T>, Error>,
    ) -> Result<CellOutcome<T>, Error> {
        if self.cancel.load(Ordering::Relaxed) {
            return Err(Cancelled.into());
        }
        let cell = self.summary.cells;
        self.summary.cells += 1;
        if let Some(record) = self.folder.recall(cell) {
            self.summary.resumed += 1;
            return Ok(Ok(record));
        }
        let _span = tracing::info_span!("cell", row = cell + 1, description).entered();
        self.observer.cell(cell, self.folder.manifest().cells, description);
        let outcome = measure()?;
        match &outcome {
            Ok(record) => self.folder.store(cell, record)?,
            Err(error) => {
                self.summary.failed += 1;
                self.warn_of_cell(description, error);
            }
        }
        Ok(outcome)
    }

    /// Warns of the latest cell.
    pub fn warn_of_cell(&mut self, description: &str, fault: &str) {
        self.summary.warn(format!("row {} ({description}): {fault}", self.summary.cells));
    }
}
