//! Gives each cell its outcome in turn: the stored one, or a new one that is then stored.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde::Serialize;
use serde::de::DeserializeOwned;
use transect_scheduler::Cancelled;

use super::folder::Folder;
use super::{SweepObserver, SweepSummary};
use crate::{Error, ErrorKind};

/// What a cell measured, or why it failed.
pub(super) type Outcome<T> = Result<T, String>;

/// Makes any error the outcome of its cell, except an interruption, which ends the sweep.
pub(super) fn contained<T>(result: Result<T, Error>) -> Result<Outcome<T>, Error> {
    match result {
        Err(error) if error.kind() == ErrorKind::Interrupted => Err(error),
        other => Ok(other.map_err(|error| error.to_string())),
    }
}

pub(super) struct Run<'a> {
    folder: &'a Folder,
    observer: &'a mut dyn SweepObserver,
    pub cancel: Arc<AtomicBool>,
    pub summary: SweepSummary,
}

impl<'a> Run<'a> {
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
        measure: impl FnOnce() -> Result<Outcome<T>, Error>,
    ) -> Result<Outcome<T>, Error> {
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
