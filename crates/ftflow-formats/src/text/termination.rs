//! Deleting unfinished files when the process is told to end.
//!
//! SIGTERM and SIGHUP end a process without running any destructor. Where nobody else handles them,
//! a handler deletes the files that are being written, and then lets the signal take its course.
//! A program that handles or ignores these signals is left alone.

#[cfg(unix)]
pub(crate) use unix::Doomed;

/// A file that is deleted if the process is terminated while this value lives.
#[cfg(not(unix))]
pub(crate) struct Doomed;

#[cfg(not(unix))]
impl Doomed {
    pub fn new(_: &std::path::Path) -> Option<Self> {
        None
    }
}

#[cfg(unix)]
mod unix {
    use std::ffi::{CString, c_int};
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::ptr::{null, null_mut};
    use std::sync::atomic::Ordering::SeqCst;
    use std::sync::atomic::{AtomicBool, AtomicPtr};

    struct Entry {
        /// A forked process inherits the entries, but not the files.
        process: u32,
        path: CString,
    }

    /// A handler may take no lock, so the entries have fixed places. Files past these are left.
    static ENTRIES: [AtomicPtr<Entry>; 64] = [const { AtomicPtr::new(null_mut()) }; 64];

    /// Once this is set a handler may be reading any entry, and none is freed.
    static ENDING: AtomicBool = AtomicBool::new(false);

    /// A file that is deleted if the process is terminated while this value lives.
    pub(crate) struct Doomed(&'static AtomicPtr<Entry>);

    impl Doomed {
        pub fn new(path: &Path) -> Option<Self> {
            let path = CString::new(path.as_os_str().as_bytes()).ok()?;
            [libc::SIGTERM, libc::SIGHUP].into_iter().for_each(watch);
            let entry = Box::into_raw(Box::new(Entry { process: std::process::id(), path }));
            let claim = |place: &&AtomicPtr<Entry>| {
                place.compare_exchange(null_mut(), entry, SeqCst, SeqCst).is_ok()
            };
            let place = ENTRIES.iter().find(claim);
            if place.is_none() {
                // SAFETY: the entry comes from the box above, and was never shared.
                drop(unsafe { Box::from_raw(entry) });
            }
            place.map(Self)
        }
    }

    impl Drop for Doomed {
        fn drop(&mut self) {
            let entry = self.0.swap(null_mut(), SeqCst);
            if !ENDING.load(SeqCst) {
                // SAFETY: the entry comes from a box, and only this value takes it from its place.
                // No handler had begun when it was taken, so none can find it.
                drop(unsafe { Box::from_raw(entry) });
            }
        }
    }

    /// Handles `signal`, if it would otherwise just end the process.
    fn watch(signal: c_int) {
        // SAFETY: all zeros is a valid `sigaction`, and `end` only does what a handler may.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            let known = libc::sigaction(signal, null(), &raw mut action) == 0;
            if known && action.sa_sigaction == libc::SIG_DFL {
                libc::signal(signal, end as extern "C" fn(c_int) as libc::sighandler_t);
            }
        }
    }

    extern "C" fn end(signal: c_int) {
        ENDING.store(true, SeqCst);
        // SAFETY: no entry is freed from now on, and all these calls are async-signal-safe.
        unsafe {
            for entry in ENTRIES.iter().filter_map(|place| place.load(SeqCst).as_ref()) {
                if entry.process == std::process::id() {
                    libc::unlink(entry.path.as_ptr());
                }
            }
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}
