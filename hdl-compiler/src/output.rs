//! Writes files so that a reader sees the old text or the new, and a failure leaves the old.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use hdl_core::report::{Diagnostic, Error, Result};
use rustc_hash::FxHashSet;

/// Files that are written beside their places, and take those places together. Dropping it discards them.
#[derive(Debug, Default)]
pub struct Output {
    /// Each draft, and the file that it will replace.
    drafts: Vec<(PathBuf, PathBuf)>,
    places: FxHashSet<PathBuf>,
    /// The folders that were made for the drafts, outermost first.
    folders: Vec<PathBuf>,
}

impl Output {
    /// Writes the file at a path that the user chose. A link is followed, and a device or a pipe is written at once.
    ///
    /// # Errors
    ///
    /// Names the file and the reason.
    pub fn file(&mut self, path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let written = match fs::metadata(path) {
            Ok(found) if found.is_file() => fs::canonicalize(path).and_then(|path| self.draft(path, write)),
            Ok(found) if !found.is_dir() => File::create(path).and_then(|device| fill(device, write)),
            _ => self.draft(path.into(), write),
        };
        written.map_err(|error| cannot_write(path, &error))
    }

    /// Writes a file under a name that came from a design, and so must not lead out of `folder`.
    ///
    /// # Errors
    ///
    /// Refuses a name with a folder in it. Otherwise as [`file`](Self::file).
    pub fn file_in(&mut self, folder: &Path, name: &str, text: &str) -> Result<()> {
        if !is_plain_name(name) {
            let error = Diagnostic::error(format!("cannot write a file called `{}`", name.escape_debug()));
            return Err(error.note("a file that a design names must lie in the output folder itself").into());
        }
        let path = folder.join(name);
        self.draft(path.clone(), |file| file.write_all(text.as_bytes())).map_err(|error| cannot_write(&path, &error))
    }

    /// Puts every file in its place.
    ///
    /// # Errors
    ///
    /// Names the file and the reason.
    pub fn commit(mut self) -> Result<()> {
        for (draft, path) in &self.drafts {
            fs::rename(draft, path).map_err(|error| cannot_write(path, &error))?;
        }
        self.drafts.clear();
        self.folders.clear();
        Ok(())
    }

    fn draft(&mut self, path: PathBuf, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let folder = path.parent().unwrap_or(Path::new(""));
        self.make_folder(folder)?;
        // What would make the renaming fail has to show now, before any file is replaced.
        let old = match fs::symlink_metadata(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(found?),
        };
        if old.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::Error::other("it is a folder"));
        }
        let place = fs::canonicalize(Path::new(".").join(folder))?.join(path.file_name().unwrap_or_default());
        if !self.places.insert(place) {
            return Err(io::Error::other("two outputs have this name"));
        }
        let (draft, file) = create_draft(folder)?;
        self.drafts.push((draft, path));
        if let Some(old) = old.filter(fs::Metadata::is_file) {
            file.set_permissions(old.permissions())?;
        }
        fill(file, write)
    }

    fn make_folder(&mut self, folder: &Path) -> io::Result<()> {
        let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
        let missing = Vec::from_iter(folder.ancestors().take_while(is_missing));
        self.folders.extend(missing.iter().rev().map(PathBuf::from));
        missing.first().map_or(Ok(()), fs::create_dir_all)
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.drafts.iter().for_each(|(draft, _)| _ = fs::remove_file(draft));
        self.folders.iter().rev().for_each(|folder| _ = fs::remove_dir(folder));
    }
}

/// Whether it names a file of the folder itself on every system, and fits on one line of a list.
fn is_plain_name(name: &str) -> bool {
    !matches!(name, "" | "." | "..") && !name.contains(|it: char| it.is_control() || matches!(it, '/' | '\\' | ':'))
}

fn create_draft(folder: &Path) -> io::Result<(PathBuf, File)> {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    loop {
        let path = folder.join(format!(".hdl-{}-{}.tmp", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed)));
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            created => return Ok((path, created?)),
        }
    }
}

fn fill(file: File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut file = BufWriter::with_capacity(1 << 16, file);
    write(&mut file)?;
    file.flush()
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Diagnostic::error(format!("cannot write `{}`: {error}", path.display())).into()
}
