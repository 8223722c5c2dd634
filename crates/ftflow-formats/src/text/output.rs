//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use ftflow::Progress;
use tempfile::NamedTempFile;

use crate::error::{Error, Result, poll};
use crate::text::compression::Compression;

/// Bytes gathered for one write: enough that system calls cost little.
const BUFFER: usize = 64 << 10;

/// The most bytes written between two looks at whether to stop.
const LONGEST_WRITE: usize = 1 << 20;

/// The temporary files now being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes the files now being written. For a process about to exit without unwinding, which
/// holds the result until then, so that no new file is begun.
#[must_use]
pub fn discard_unfinished() -> impl Sized {
    let paths = unfinished();
    for path in paths.iter() {
        // The file may just have been finished.
        let _ = fs::remove_file(path);
    }
    paths
}

/// Checks, before long work, that `path` can be written and is none of `inputs`.
///
/// # Errors
/// If it is an input or a folder, or if no file can be made there.
pub fn check_output(path: impl AsRef<Path>, inputs: &[&Path]) -> Result<()> {
    let path = path.as_ref();
    if inputs.iter().any(|input| is_same_file(path, input)) {
        let path = path.display();
        return Err(Error::Invalid(format!(
            "{path}: the output would overwrite its own input; choose another name"
        )));
    }
    if is_stream(path) { Ok(()) } else { Temporary::beside(path).map(drop) }
}

#[cfg(unix)]
fn is_same_file(output: &Path, input: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let input = if input == Path::new("-") { Path::new("/dev/stdin") } else { input };
    let identity = |path| {
        fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|file| (file.dev(), file.ino()))
    };
    identity(output).is_some_and(|output| Some(output) == identity(input))
}

#[cfg(not(unix))]
fn is_same_file(output: &Path, input: &Path) -> bool {
    output.canonicalize().is_ok_and(|output| input.canonicalize().is_ok_and(|it| it == output))
}

/// Whether `path` is a pipe or a device, which must be written to, not replaced.
fn is_stream(path: &Path) -> bool {
    path.starts_with("/dev/fd")
        || path == Path::new("/dev/stdout")
        || fs::metadata(path).is_ok_and(|file| !file.is_file() && !file.is_dir())
}

/// Runs `write` on a buffered temporary file, which then replaces `path` in one step.
///
/// A name that ends in `.gz`, `.bz2`, `.zst` or `.xz` is compressed.
///
/// # Errors
/// Those of `write` and of the system, and cancellation. `path` then stays as it was.
pub fn write_atomically(
    path: impl AsRef<Path>,
    progress: &dyn Progress,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let path = path.as_ref();
    let fill = |mut file: &File| match Compression::from_path(path) {
        Some(compression) => compression.pack(&mut file, |out| buffered(out, progress, write)),
        None => buffered(&mut file, progress, write),
    };
    let replace = || {
        if is_stream(path) {
            return fill(&File::options().append(true).open(path)?);
        }
        let Temporary { file, target, _listed } = Temporary::beside(path)?;
        fill(file.as_file())?;
        file.as_file().sync_all()?;
        poll(progress)?;
        file.persist(target).map(drop).map_err(|failure| failure.error.into())
    };
    replace().map_err(|error: Error| error.in_file(&path.display().to_string()))
}

/// Runs `write` on a buffer over `out` that stops when `progress` is cancelled.
pub(crate) fn buffered(
    out: &mut dyn Write,
    progress: &dyn Progress,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER, Watched(out, progress));
    write(&mut out)?;
    Ok(out.flush()?)
}

struct Watched<'a>(&'a mut dyn Write, &'a dyn Progress);

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.cancelled() {
            return Err(io::Error::other(ftflow::Error::Cancelled));
        }
        self.0.write(&bytes[..bytes.len().min(LONGEST_WRITE)])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

struct Temporary {
    file: NamedTempFile,
    target: PathBuf,
    _listed: Listed,
}

/// An entry in [`UNFINISHED`].
struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

impl Temporary {
    fn beside(path: &Path) -> Result<Self> {
        Self::create(path)
            .map_err(|cause| Error::Io { file: format!("cannot write {}", path.display()), cause })
    }

    fn create(path: &Path) -> io::Result<Self> {
        // Writing through a symbolic link leaves the link in place.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let old = fs::metadata(&target).ok();
        if target.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a directory"));
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let folder = target.parent().filter(|folder| *folder != Path::new(""));
        let mut paths = unfinished();
        // Opened plainly, so that the file gets the usual permissions.
        let file = tempfile::Builder::new()
            .prefix(".ftflow-")
            .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        paths.push(file.path().into());
        Ok(Self { _listed: Listed(file.path().into()), file, target })
    }
}
