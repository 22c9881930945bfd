//! A file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::{is_saved_run, journal};
use crate::Error;

/// A file that is written under another name until it is complete.
#[derive(Debug)]
pub struct Pending {
    pub(crate) path: PathBuf,
    file: File,
    /// The temporary name and the final one; none for a device or a pipe, written as it is.
    rename: Option<(TempPath, PathBuf)>,
    force: bool,
    /// The saved run that is to be replaced, locked against a job that would write it.
    replaced: Option<File>,
}

impl Pending {
    /// Begins the file. One that exists already is refused, unless `force` is set.
    pub fn create(path: &Path, force: bool) -> Result<Self, Error> {
        if path.is_dir() {
            let source = io::ErrorKind::IsADirectory.into();
            return Err(Error::Uncreatable { path: path.to_owned(), source });
        }
        if !force && path.symlink_metadata().is_ok() {
            return Err(Error::Exists { path: path.to_owned() });
        }
        let replaced =
            (is_saved_run(path) && path.is_file()).then(|| File::open(path).ok()).flatten();
        replaced.iter().try_for_each(|file| journal::lock(file, path))?;
        let pending = Self::open(path, force).map(|pending| Self { replaced, ..pending });
        pending.map_err(|source| Error::Uncreatable { path: path.to_owned(), source })
    }

    fn open(path: &Path, force: bool) -> io::Result<Self> {
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Ok(Self {
                path: path.to_owned(),
                file: File::create(path)?,
                rename: None,
                force,
                replaced: None,
            });
        }
        // Through links, so that a link stays one and the two names are on one file system.
        let target = fs::canonicalize(path).or_else(|_| {
            let folder = path.parent().filter(|parent| *parent != Path::new(""));
            let name = path.file_name().ok_or(io::ErrorKind::InvalidInput)?;
            io::Result::Ok(fs::canonicalize(folder.unwrap_or(Path::new(".")))?.join(name))
        })?;
        let mut builder = tempfile::Builder::new();
        let builder = builder.prefix(".transect-").suffix(".part");
        let folder = target.parent().ok_or(io::ErrorKind::InvalidInput)?;
        let (file, temporary) =
            builder.make_in(folder, |name| File::create_new(name))?.into_parts();
        Ok(Self {
            path: path.to_owned(),
            file,
            rename: Some((temporary, target)),
            force,
            replaced: None,
        })
    }

    pub(crate) fn target(&self) -> Option<&PathBuf> {
        self.rename.as_ref().map(|names| &names.1)
    }

    /// Appends some bytes.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.file
            .write_all(bytes)
            .map_err(|source| Error::Unwritable { path: self.path.clone(), source })
    }

    /// Writes over the first bytes, which a pipe does not allow.
    pub(crate) fn write_at_start(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.file
            .rewind()
            .map_err(|source| Error::Unwritable { path: self.path.clone(), source })?;
        self.write(bytes)
    }

    /// Gives the file its name. A file that is dropped without this leaves no trace.
    pub fn commit(self) -> Result<(), Error> {
        drop(self.file);
        let Some((temporary, target)) = self.rename else { return Ok(()) };
        let moved = if self.force {
            temporary.persist(target)
        } else {
            temporary.persist_noclobber(target)
        };
        drop(self.replaced);
        moved.map_err(|failure| Error::Unwritable { path: self.path, source: failure.error })
    }
}
