//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use ftflow::Progress;
use tempfile::NamedTempFile;

use crate::error::{Error, Result, poll};
use crate::text::compression::Compression;
use crate::text::termination::Doomed;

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

/// `path`, and each path that its symbolic links lead to in turn. The last need not exist.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    /// As many as Linux follows.
    const MOST: usize = 40;
    let next = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.into()), next).take(MOST)
}

/// The number of the open file that `path` stands for, as `/dev/stdout` does for 1.
fn descriptor(path: &Path) -> Option<u32> {
    links(path).find_map(|path| match path.to_str()? {
        "/dev/stdout" => Some(1),
        "/dev/stderr" => Some(2),
        path => path.strip_prefix("/dev/fd/").or(path.strip_prefix("/proc/self/fd/"))?.parse().ok(),
    })
}

/// Whether `path` is `-`, `/dev/stdout` or another name for standard output.
pub fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-") || descriptor(path) == Some(1)
}

/// Whether `path` is a pipe, a device or an open file, which must be written to, not replaced.
fn is_stream(path: &Path) -> bool {
    descriptor(path).is_some()
        || fs::metadata(path).is_ok_and(|file| !file.is_file() && !file.is_dir())
}

/// The standard streams are shared and not opened again, so that whatever is written to them later
/// goes after this, and so that they may be sockets.
fn open_stream(path: &Path) -> io::Result<Box<dyn Write>> {
    Ok(match descriptor(path) {
        Some(1) => Box::new(io::stdout()),
        Some(2) => Box::new(io::stderr()),
        _ => Box::new(File::options().append(true).open(path)?),
    })
}

/// Runs `write` on a buffered temporary file, which then replaces `path` in one step.
///
/// A name that ends in `.gz`, `.bz2`, `.zst` or `.xz` is compressed. Symbolic links are followed,
/// and a file that is replaced keeps its permissions and, where that is allowed, its owner. Unless
/// the program handles SIGTERM and SIGHUP itself, they delete the temporary file before they end it.
///
/// # Errors
/// Those of `write` and of the system, and cancellation. `path` then stays as it was.
pub fn write_atomically(
    path: impl AsRef<Path>,
    progress: &dyn Progress,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let path = path.as_ref();
    let fill = |file: &mut dyn Write| match Compression::from_path(path) {
        Some(compression) => compression.pack(file, |out| buffered(out, progress, write)),
        None => buffered(file, progress, write),
    };
    let replace = || {
        if is_stream(path) {
            let mut stream = open_stream(path)?;
            return fill(&mut stream).and_then(|()| Ok(stream.flush()?));
        }
        let Temporary { file, target, _listed } = Temporary::beside(path)?;
        fill(&mut file.as_file())?;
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
struct Listed {
    path: PathBuf,
    _doomed: Option<Doomed>,
}

impl Drop for Listed {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.path);
    }
}

impl Temporary {
    fn beside(path: &Path) -> Result<Self> {
        Self::create(path)
            .map_err(|cause| Error::Io { file: format!("cannot write {}", path.display()), cause })
    }

    fn create(path: &Path) -> io::Result<Self> {
        // Writing through a symbolic link leaves the link in place.
        let target = links(path).last().unwrap_or_else(|| path.into());
        if target.is_symlink() {
            return Err(io::Error::other("its symbolic links form a loop"));
        }
        let old = fs::metadata(&target).ok();
        if target.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a directory"));
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let folder = target.parent().filter(|folder| *folder != Path::new(""));
        let mut paths = unfinished();
        let mut doomed = None;
        // Opened plainly, so that the file gets the usual permissions.
        let open = |path: &Path| {
            doomed = Doomed::new(path);
            File::create_new(path)
        };
        let file = tempfile::Builder::new()
            .prefix(".ftflow-")
            .make_in(folder.unwrap_or(Path::new(".")), open)?;
        if let Some(old) = old {
            keep_owner(file.as_file(), &old);
            file.as_file().set_permissions(old.permissions())?;
        }
        paths.push(file.path().into());
        Ok(Self { _listed: Listed { path: file.path().into(), _doomed: doomed }, file, target })
    }
}

/// Gives `file` the owner and the group of `old`, as far as the system allows.
#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let group = Some(old.gid());
    let _ = fchown(file, Some(old.uid()), group).or_else(|_| fchown(file, None, group));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}
