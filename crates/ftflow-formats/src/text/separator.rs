//! What splits a table's rows.

use std::str::FromStr;

use crate::error::{Error, Result};

/// What splits a table's rows into cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separator {
    /// `,`
    Comma,
    /// `;`
    Semicolon,
    /// One tab.
    Tab,
    /// Any run of spaces and tabs.
    Space,
    /// `|`
    Pipe,
}

impl Separator {
    /// In the order of preference.
    pub(crate) const ALL: [Self; 5] =
        [Self::Tab, Self::Semicolon, Self::Comma, Self::Pipe, Self::Space];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Comma => "comma",
            Self::Semicolon => "semicolon",
            Self::Tab => "tab",
            Self::Space => "space",
            Self::Pipe => "pipe",
        }
    }

    pub(crate) fn byte(self) -> u8 {
        match self {
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Tab => b'\t',
            Self::Space => b' ',
            Self::Pipe => b'|',
        }
    }
}

impl FromStr for Separator {
    type Err = Error;

    /// Takes `comma`, `semicolon`, `tab`, `space` or `pipe`, or the character itself.
    fn from_str(name: &str) -> Result<Self, Error> {
        let fits = |s: &Self| s.name().eq_ignore_ascii_case(name) || name.as_bytes() == [s.byte()];
        Self::ALL.into_iter().find(fits).ok_or_else(|| {
            Error::Invalid("the separator must be comma, semicolon, tab, space or pipe".into())
        })
    }
}
