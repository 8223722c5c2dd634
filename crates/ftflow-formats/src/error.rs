//! What can go wrong.

use std::io;

/// Why a file could not be read or written, or a name not be found.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system refused to read or write.
    #[error("{}{cause}", place(file, None))]
    #[non_exhaustive]
    Io {
        /// The file's name.
        file: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The content is damaged, ambiguous or past a limit.
    #[error("{}{message}", place(file, *line))]
    #[non_exhaustive]
    Content {
        /// The file's name.
        file: String,
        /// The line, from 1, if the trouble has one.
        line: Option<u64>,
        /// The cause and the cure.
        message: String,
    },
    /// No node, edge or attribute has this name, or several do. The text lists the nearest.
    #[error("{0}")]
    Name(String),
    /// The request cannot be met. The text gives the reason.
    #[error("{0}")]
    Invalid(String),
    /// An error of the core library, which includes cancellation.
    #[error(transparent)]
    Core(#[from] ftflow::Error),
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

fn place(file: &str, line: Option<u64>) -> String {
    match (file, line) {
        ("", None) => String::new(),
        ("", Some(line)) => format!("line {line}: "),
        (_, None) => format!("{file}: "),
        (_, Some(line)) => format!("{file}, line {line}: "),
    }
}

impl Error {
    /// Trouble with a file's content as a whole.
    pub(crate) fn content(message: impl Into<String>) -> Self {
        Self::Content { file: String::new(), line: None, message: message.into() }
    }

    /// Trouble on one line.
    pub(crate) fn at(line: u64, message: impl Into<String>) -> Self {
        Self::content(message).on_line(line)
    }

    pub(crate) fn several_graphs() -> Self {
        Self::content("a second graph starts here; save each graph in a file of its own")
    }

    /// Adds the line, unless one is known already.
    pub(crate) fn on_line(self, number: u64) -> Self {
        match self {
            Self::Content { file, line, message } => {
                Self::Content { file, line: line.or(Some(number)), message }
            }
            Self::Name(message) => Self::at(number, message),
            other => other,
        }
    }

    /// Adds the file's name, unless one is known already.
    pub(crate) fn in_file(mut self, name: &str) -> Self {
        if let Self::Io { file, .. } | Self::Content { file, .. } = &mut self
            && file.is_empty()
        {
            name.clone_into(file);
        }
        self
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        // Cancellation travels through `Write` as an I/O error.
        match cause.downcast::<ftflow::Error>() {
            Ok(error) => Self::Core(error),
            Err(cause) => Self::Io { file: String::new(), cause },
        }
    }
}

/// Fails if the caller has asked to stop.
pub(crate) fn poll(progress: &dyn ftflow::Progress) -> Result<(), Error> {
    if progress.cancelled() { Err(ftflow::Error::Cancelled.into()) } else { Ok(()) }
}
