//! The files of a decomposition: its result, and its checkpoints while it runs.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;

use transect_core::decomposition::Decomposition;
use transect_formats::saved::{Subject, encode_checkpoint};
use transect_formats::{Format, check_components_format, encode_components};
use transect_geometry::Checkpoints;

use super::{Journal, Pending, is_saved_run};
use crate::Error;
use crate::resume::Mismatch;

/// A file for components, which appears whole or not at all.
pub(crate) struct ComponentsFile {
    /// With none, a saved decomposition.
    format: Option<Format>,
    file: Pending,
}

impl ComponentsFile {
    pub fn create(path: &Path, force: bool) -> Result<Self, Error> {
        let format = (!is_saved_run(path))
            .then(|| Format::from_path(path))
            .transpose()
            .map_err(Error::UnknownFormat)?;
        let refusal = |source| Error::Format { path: path.to_owned(), source };
        format.map_or(Ok(()), check_components_format).map_err(refusal)?;
        Ok(Self { format, file: Pending::create(path, force)? })
    }

    pub fn commit(mut self, subject: &Subject, result: &Decomposition) -> Result<(), Error> {
        let bytes = match self.format {
            None => subject.encode_with(result),
            Some(format) => encode_components(format, subject.system.variables(), result)
                .map_err(|source| Error::Format { path: self.file.path.clone(), source })?,
        };
        self.file.write(&bytes)?;
        self.file.commit()
    }
}

/// A saved decomposition in the making.
pub(crate) struct Progress<'a> {
    subject: &'a Subject,
    /// With whether it has its first record. An old file stays as it is until there is work to keep.
    journal: RefCell<(Journal, bool)>,
    checkpoints: RefCell<BTreeMap<u64, Vec<f64>>>,
    /// The components, if the file has them already.
    pub result: Option<Decomposition>,
}

impl<'a> Progress<'a> {
    pub fn open(
        path: &Path,
        subject: &'a Subject,
        resume: bool,
        force: bool,
    ) -> Result<Self, Error> {
        let mut journal = Journal::open(path, resume || force)?;
        let refusal = |source| Error::Mismatch { path: path.to_owned(), source };
        let saved = if resume { journal.decomposition()? } else { None };
        let (mut begun, mut checkpoints, mut result) = (false, BTreeMap::new(), None);
        if let Some(saved) = saved {
            Mismatch::between(&saved, subject).map_err(refusal)?;
            result = saved.result;
            // The checkpoints of another release are of other paths, so its search begins anew.
            if result.is_none() && saved.subject.numerics == subject.numerics {
                journal.truncate(saved.intact_length)?;
                (begun, checkpoints) = (true, saved.checkpoints);
            }
        }
        Ok(Self {
            subject,
            journal: RefCell::new((journal, begun)),
            checkpoints: RefCell::new(checkpoints),
            result,
        })
    }

    /// Replaces the checkpoints with the result.
    pub fn finish(self, result: &Decomposition) -> Result<(), Error> {
        let path = self.journal.borrow().0.path().to_owned();
        drop(self.journal);
        ComponentsFile::create(&path, true)?.commit(self.subject, result)
    }
}

impl Checkpoints for Progress<'_> {
    fn recall(&self, key: u64) -> Option<Vec<f64>> {
        let numbers = self.checkpoints.borrow_mut().remove(&key)?;
        tracing::info!("skipped paths that a checkpoint has");
        Some(numbers)
    }

    fn keep(&self, key: u64, numbers: &[f64]) {
        let (journal, begun) = &mut *self.journal.borrow_mut();
        let opened = if *begun { Ok(()) } else { journal.restart(&self.subject.encode(), None) };
        *begun = opened.is_ok();
        // The work itself can go on, and its result may still fit.
        if let Err(error) = opened.and_then(|()| journal.append(&encode_checkpoint(key, numbers))) {
            tracing::warn!("{error}");
        }
    }
}
