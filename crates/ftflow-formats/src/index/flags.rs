//! Holding the flags of a query against the graph that an index was built from.

use super::named::NamedIndex;
use super::record::{Record, encoding_spellings, exactly, loosely};
use crate::error::{Error, Result};
use crate::graph::options::{ReadOptions, Reciprocal};
use crate::text::encoding::encoding_called;
use crate::text::message::printable;
use crate::text::words::{folded, trim};

/// A flag that says how to read a graph, with its value.
struct Flag {
    /// Its key in the record.
    key: &'static str,
    /// As on the command line.
    shown: String,
    /// The flag agrees if the record has one of these.
    spellings: Vec<String>,
    /// Whether it chooses among the file's columns, sheets or capacities. The other flags describe
    /// how the file is written, for which a file has one right value.
    chooses_data: bool,
}

impl Flag {
    fn describing(key: &'static str, value: &str) -> Self {
        let (shown, spellings) = (format!("--{key} {value}"), vec![exactly(value)]);
        Self { key, shown, spellings, chooses_data: false }
    }

    fn choosing(key: &'static str, value: &str, spellings: Vec<String>) -> Self {
        Self { spellings, chooses_data: true, ..Self::describing(key, value) }
    }

    fn switch(key: &'static str, value: bool, shown: &str) -> Self {
        Self { shown: shown.into(), ..Self::describing(key, &value.to_string()) }
    }

    fn agrees_with(&self, record: &Record) -> bool {
        match (record.get(self.key), self.key) {
            (Some(known), _) => self.spellings.iter().any(|it| known.contains(it)),
            // These are recorded only if they were used.
            (None, "capacity-unit") => self.spellings == [exactly(1)],
            (None, "reciprocal") => self.spellings == [exactly(Reciprocal::Keep.name())],
            (None, _) => true,
        }
    }
}

/// The spellings of a column that is given by heading or by position.
fn column(name: &str) -> Vec<String> {
    let name = trim(name);
    match name.parse::<usize>() {
        Ok(position) => vec![exactly(name), exactly(position)],
        Err(_) => vec![exactly(name), loosely(name)],
    }
}

/// The two halves of `--columns`, to be looked up under `keys`.
fn ends([from, to]: &[String; 2], keys: [&'static str; 2]) -> [Flag; 2] {
    let flag = |key, name| Flag {
        shown: format!("--columns {from},{to}"),
        ..Flag::choosing(key, name, column(name))
    };
    [flag(keys[0], from), flag(keys[1], to)]
}

fn refuse<T>(shown: &str, instead: Option<&str>) -> Result<T> {
    let instead = instead.map(|value| format!(", but with {value}")).unwrap_or_default();
    Err(Error::Invalid(format!(
        "the index was not built with {}; leave the flag out, or build another by passing it to \
         `ftflow index`",
        printable(shown.chars().chain(instead.chars()))
    )))
}

impl NamedIndex {
    /// Checks that `options` and `risk_groups` would give the graph that this index holds.
    /// `groups_fail` says whether the query fails a risk group. Returns a note for each flag that
    /// cannot be checked, because the index is of an early release or was built from memory.
    ///
    /// # Errors
    /// [`Error::Invalid`] with the cure, if a flag disagrees, or if it cannot be checked and
    /// chooses the data that the answer rests on. Also if the index is damaged.
    #[doc(hidden)]
    pub fn check_flags(
        &self,
        options: &ReadOptions,
        risk_groups: Option<&str>,
        groups_fail: bool,
    ) -> Result<Vec<String>> {
        let (info, record) = (self.index.info(), self.directory.record(&self.index)?);
        match options.directed {
            Some(true) if info.links > 0 => return refuse("--directed", None),
            Some(false) if info.links < info.edges => return refuse("--undirected", None),
            _ => {}
        }
        let mut flags = describing_flags(options)?;
        if let Some(sheet) = &options.sheet {
            let spelling = exactly(sheet.trim().to_ascii_lowercase());
            flags.push(Flag::choosing("sheet", sheet, vec![spelling]));
        }
        if let Some(columns) = &options.columns {
            // A link is the same either way round.
            let swapped = ends(columns, ["to", "from"]);
            let fits = |record| swapped.iter().all(|flag| flag.agrees_with(record));
            if info.links < info.edges || !record.as_ref().is_some_and(fits) {
                flags.extend(ends(columns, ["from", "to"]));
            }
        }
        flags.extend(self.capacity_flags(options, record.is_some())?);
        let exact = |key, value: String| Flag::choosing(key, &value, vec![exactly(&value)]);
        flags.extend(options.capacity_unit.map(|unit| exact("capacity-unit", unit.to_string())));
        let reciprocal = options.reciprocal.filter(|_| info.links > 0);
        flags.extend(reciprocal.map(|it| exact("reciprocal", it.name().into())));
        if let Some(name) = risk_groups {
            let flag = Flag::choosing("risk-groups", name, column(name));
            if self.directory.groups == 0 {
                return refuse(&flag.shown, None);
            }
            flags.push(Flag { chooses_data: groups_fail, ..flag });
        }
        match record {
            Some(record) => check_against(&flags, &record).map(|()| Vec::new()),
            None => flags.iter().map(unchecked).collect(),
        }
    }

    /// The flags about capacities, but for those that the capacities' stored name settles.
    fn capacity_flags(&self, options: &ReadOptions, recorded: bool) -> Result<Vec<Flag>> {
        let (stored, mut flags) = (self.capacity_name()?, Vec::new());
        if let Some(name) = options.capacity.as_deref().map(trim) {
            let flag = Flag::choosing("capacity", name, column(name));
            let Some(stored) = stored else { return refuse(&flag.shown, None) };
            // A column without a heading is called after its position.
            let same = stored == name || stored.strip_prefix("column") == Some(name);
            if recorded || (!same && name.parse::<usize>().is_ok()) {
                flags.push(flag);
            } else if !same && folded(stored) != folded(name) {
                return refuse(&flag.shown, Some(&format!("--capacity {stored}")));
            }
        }
        if stored.is_some() {
            flags.extend(options.decimal.map(|mark| Flag::describing("decimal", mark.name())));
            flags.extend(options.default_capacity.map(|capacity| {
                Flag::choosing("default-capacity", &capacity.to_string(), vec![exactly(capacity)])
            }));
        }
        Ok(flags)
    }
}

/// The flags among `options` that say how a file's text is written.
fn describing_flags(options: &ReadOptions) -> Result<Vec<Flag>> {
    let header = |is| Flag::switch("header", is, if is { "--header" } else { "--no-header" });
    let encoding = |label: &str| {
        let spellings = encoding_spellings(encoding_called(label)?);
        Ok::<_, Error>(Flag { spellings, ..Flag::describing("encoding", label) })
    };
    let flags = [
        options.format.map(|format| Flag::describing("format", format.name())),
        options.separator.map(|separator| Flag::describing("separator", separator.name())),
        options.header.map(header),
        options.encoding.as_deref().map(encoding).transpose()?,
        (options.no_formula_guard)
            .then(|| Flag::switch("no-formula-guard", true, "--no-formula-guard")),
    ];
    Ok(flags.into_iter().flatten().collect())
}

fn check_against(flags: &[Flag], record: &Record) -> Result<()> {
    let Some(flag) = flags.iter().find(|flag| !flag.agrees_with(record)) else { return Ok(()) };
    let built = |key: &str| record.get(key)?.iter().find_map(|it| it.strip_prefix('='));
    let instead = match flag.key {
        "from" | "to" => {
            built("from").zip(built("to")).map(|(from, to)| format!("--columns {from},{to}"))
        }
        "header" | "no-formula-guard" => None,
        key => built(key).map(|value| format!("--{key} {value}")),
    };
    refuse(&flag.shown, instead.as_deref())
}

/// The note on a flag that an index without a record cannot confirm, or else its refusal.
fn unchecked(flag: &Flag) -> Result<String> {
    let doubt = format!(
        "the index does not record whether it was built with {}",
        printable(flag.shown.chars())
    );
    if flag.chooses_data {
        return Err(Error::Invalid(format!(
            "{doubt}; leave the flag out to ask the graph that it holds, or build it again with \
             `ftflow index`"
        )));
    }
    Ok(format!("{doubt}; the answer is for the graph that it holds"))
}
