//! Set-cover problems: OR-Library files, Steiner triple files, and one set a line.

use std::path::Path;
use std::str::FromStr;

use ftflow::Progress;
use ftflow::instances::SetCover;

use crate::error::{Error, Result};
use crate::graph::names::Names;
use crate::text::decode::read_text;
use crate::text::input;
use crate::text::message::quoted;
use crate::text::row::is_comment;
use crate::text::words::trim;

/// How a file lists a set-cover problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SetsFormat {
    /// The numbers of elements and of sets, each set's cost, then for each element the number of
    /// sets that hold it and those sets. Lines break anywhere.
    OrLibrary,
    /// The numbers of sets and of elements, then for each element a line with its three sets.
    Triples,
    /// A line for each set, with the names of its elements.
    Lines,
}

impl SetsFormat {
    /// The name that [`FromStr`] takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::OrLibrary => "or-library",
            Self::Triples => "triples",
            Self::Lines => "lines",
        }
    }
}

impl FromStr for SetsFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let mut known = [Self::OrLibrary, Self::Triples, Self::Lines].into_iter();
        known.find(|format| format.name() == name).ok_or_else(|| {
            Error::Invalid("the format of the sets must be or-library, triples or lines".into())
        })
    }
}

/// A word and its line.
type Word<'a> = (u64, &'a str);

/// Reads a set-cover problem from `path`, or standard input for `-`, and says in which format.
///
/// Words are split at white space, commas and semicolons; blank lines and comments are skipped.
/// Unless `format` is given, a file whose counts fit one of the numeric formats is read as that.
///
/// # Errors
/// [`Error::Io`]; [`Error::Content`] if the file is damaged or ambiguous, a cost is not 1, or an
/// element is in no set.
pub fn read_set_cover(
    path: impl AsRef<Path>,
    format: Option<SetsFormat>,
    progress: &dyn Progress,
) -> Result<(SetCover, SetsFormat)> {
    let text = read_text(&path, progress)?;
    parse(&text, format).map_err(|error| error.in_file(&input::shown(path.as_ref())))
}

fn parse(text: &str, format: Option<SetsFormat>) -> Result<(SetCover, SetsFormat)> {
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !is_comment(line));
    let words = lines.flat_map(|(number, line)| {
        let words = line.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '{' | '}'));
        words.map(move |word| (number, trim(word.trim_matches('"'))))
    });
    let words: Vec<Word> = words.filter(|(_, word)| !word.is_empty()).collect();
    let rows: Vec<&[Word]> = words.chunk_by(|a, b| a.0 == b.0).collect();
    if rows.is_empty() {
        return Err(Error::content("the file is empty: it has no sets"));
    }
    let format = format.map_or_else(|| detect(&words, &rows), Ok)?;
    let (elements, sets) = match format {
        SetsFormat::OrLibrary => {
            let (costs, problem) = or_library(&words)?;
            let costly = (1..).zip(costs).find(|(_, (_, cost))| cost.parse() != Ok(1.0));
            if let Some((set, &(line, cost))) = costly {
                let why = "the reduction counts sets, so every cost must be 1";
                return Err(Error::at(
                    line,
                    format!("set {set} has the cost {}; {why}", quoted(cost)),
                ));
            }
            problem
        }
        SetsFormat::Triples => triples(&words, &rows)?,
        SetsFormat::Lines => {
            let mut names = Names::default();
            let sets = rows.iter().map(|row| row.iter().map(|word| names.intern(word.1)).collect());
            let sets = sets.collect();
            (names.len(), sets)
        }
    };
    let problem = SetCover::new(elements, sets).map_err(|why| Error::content(why.to_string()))?;
    Ok((problem, format))
}

fn detect(words: &[Word], rows: &[&[Word]]) -> Result<SetsFormat> {
    let is_number = |word: &Word| word.1.parse::<f64>().is_ok();
    if rows.len() < 2 || rows[0].len() != 2 || !words[..3].iter().all(is_number) {
        return Ok(SetsFormat::Lines);
    }
    let (as_library, as_triples) = (or_library(words).map(drop), triples(words, rows).map(drop));
    // A damaged file of a numeric format must not pass for a list of sets. No set names an
    // element twice, as a line of costs does, and few lists have one pair and then only triples.
    let repeats = |row: &&[Word]| row.windows(2).any(|pair| pair[0].1 == pair[1].1);
    let doubt = |format: SetsFormat, error: Error| match error {
        Error::Content { line, message, file } => {
            let name = format.name();
            let cure = "if each line is a set, pass --sets-format lines";
            Error::Content { line, file, message: format!("{message} (read as {name}; {cure})") }
        }
        other => other,
    };
    match (as_library, as_triples) {
        (Ok(()), Err(_)) => Ok(SetsFormat::OrLibrary),
        (Ok(()), Ok(())) if rows.iter().any(repeats) => Ok(SetsFormat::OrLibrary),
        (_, Ok(())) => Ok(SetsFormat::Triples),
        (Err(error), _) if rows[1..].iter().any(repeats) => {
            Err(doubt(SetsFormat::OrLibrary, error))
        }
        (_, Err(error))
            if rows.len() > 10 && rows[1..rows.len() - 1].iter().all(|r| r.len() == 3) =>
        {
            Err(doubt(SetsFormat::Triples, error))
        }
        _ => Ok(SetsFormat::Lines),
    }
}

/// The number of elements, and the elements of each set.
type Problem = (usize, Vec<Vec<u32>>);

/// The words that are still to be read.
struct Numbers<'a> {
    words: std::slice::Iter<'a, Word<'a>>,
    line: u64,
}

impl<'a> Numbers<'a> {
    fn new(words: &'a [Word<'a>]) -> Self {
        Self { words: words.iter(), line: 1 }
    }

    fn cut_off(&self, what: &str) -> Error {
        let line = self.words.as_slice().last().map_or(self.line, |word| word.0);
        Error::at(line, format!("the file ends before {what}; it may be cut off"))
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        let &(line, word) = self.words.next().ok_or_else(|| self.cut_off(what))?;
        self.line = line;
        let count = word.parse::<u32>().map(|count| count as usize);
        count.map_err(|_| Error::at(line, format!("expected {what}, but found {}", quoted(word))))
    }

    /// Adds `element` to the set whose number comes next.
    fn add_to_set(&mut self, element: usize, sets: &mut [Vec<u32>]) -> Result<()> {
        let (number, count) = (self.count("the number of a set")?, sets.len());
        let set = sets.get_mut(number.wrapping_sub(1)).ok_or_else(|| {
            Error::at(self.line, format!("there is no set {number}: they run from 1 to {count}"))
        })?;
        set.push(element as u32);
        Ok(())
    }

    fn end(mut self, problem: Problem) -> Result<Problem> {
        self.words.next().map_or(Ok(problem), |&(line, word)| {
            Err(Error::at(line, format!("{} follows the header's last element", quoted(word))))
        })
    }
}

/// Also returns the costs.
fn or_library<'a>(words: &'a [Word<'a>]) -> Result<(&'a [Word<'a>], Problem)> {
    let mut numbers = Numbers::new(words);
    let elements = numbers.count("the number of elements")?;
    let count = numbers.count("the number of sets")?;
    let split = numbers.words.as_slice().split_at_checked(count);
    let (costs, rest) = split.ok_or_else(|| numbers.cut_off("the last cost"))?;
    numbers.words = rest.iter();
    let mut sets = vec![Vec::new(); count];
    for element in 0..elements {
        for _ in 0..numbers.count("the number of sets that hold an element")? {
            numbers.add_to_set(element, &mut sets)?;
        }
    }
    Ok((costs, numbers.end((elements, sets))?))
}

fn triples(words: &[Word], rows: &[&[Word]]) -> Result<Problem> {
    if let Some(row) = rows[1..].iter().find(|row| row.len() != 3) {
        return Err(Error::at(row[0].0, format!("expected three sets, but found {}", row.len())));
    }
    let mut numbers = Numbers::new(words);
    let count = numbers.count("the number of sets")?;
    let elements = numbers.count("the number of elements")?;
    if count > words.len() {
        return Err(numbers.cut_off("it has named all its sets"));
    }
    let mut sets = vec![Vec::new(); count];
    for element in 0..elements {
        (0..3).try_for_each(|_| numbers.add_to_set(element, &mut sets))?;
    }
    numbers.end((elements, sets))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_three_formats_are_told_apart() {
        for (text, format, sets) in [
            ("2 3\n1 1\n1 2 1\n3 1 2\n", SetsFormat::OrLibrary, vec![vec![0], vec![1], vec![0]]),
            (
                "4 2\n1 2 3\n2 3 4\n",
                SetsFormat::Triples,
                vec![vec![0], vec![0, 1], vec![0, 1], vec![1]],
            ),
            (
                "# sets\n1 2\n\n2 3\n3 4\n",
                SetsFormat::Lines,
                vec![vec![0, 1], vec![1, 2], vec![2, 3]],
            ),
            ("{ant, bee}\n\"bee\";;\n", SetsFormat::Lines, vec![vec![0, 1], vec![1]]),
        ] {
            let (problem, found) = parse(text, None).unwrap();
            assert_eq!((problem.sets(), found), (&sets[..], format), "{text}");
        }
    }

    #[test]
    fn bad_files_are_refused_with_the_reason() {
        let cut_triples = format!("3 20\n{}", "1 2 3\n".repeat(12));
        for (text, mention) in [
            ("\n", "empty"),
            ("2 2\n1 4\n1 1\n1 2\n", "line 2: set 2 has the cost \"4\""),
            ("2 2\n1 1\n1 1\n0\n", "element 2 is in no set"),
            ("2 2\n1 1\n1 1\n2 1", "line 4: the file ends"),
            ("2 2\n1 1\n1 1\n1 3\n", "line 4: there is no set 3"),
            ("1 2\n1 1\n1 1\n7\n", "line 4: \"7\" follows"),
            ("4000000000 4000000000\n1 1\n", "cut off"),
            (&cut_triples, "line 13: the file ends"),
        ] {
            let error = parse(text, None).unwrap_err().to_string();
            assert!(error.contains(mention), "{text}: {error}");
        }
    }
}
