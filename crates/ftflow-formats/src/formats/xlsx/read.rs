//! Finding and reading the sheet that holds the edges.

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Reader, SheetVisible};
use ftflow::Progress;

use super::sheet::{Sheet, Workbook, damaged};
use crate::error::{Error, Result, poll};
use crate::formats::shared::job::Job;
use crate::formats::table;
use crate::graph::draft::Draft;
use crate::graph::format::Format;
use crate::limits;
use crate::text::compression::Bytes;
use crate::text::decode::Text;
use crate::text::message::{listed, quoted};

/// The bytes of a part that are searched for its count of strings, which is in its first tag.
const PART_START: u64 = 64 << 10;

/// Reads the one sheet that holds edges, or the one that was asked for, and says which kind of table
/// it was.
pub(crate) fn read(
    file: &[u8],
    job: &Job,
    draft: &mut Draft,
    progress: &dyn Progress,
) -> Result<Format> {
    check_sizes(file, progress)?;
    // calamine indexes by numbers that it takes from the file.
    let sheets = catch_unwind(AssertUnwindSafe(|| sheets(file, job, progress)));
    let mut sheets =
        sheets.unwrap_or_else(|_| Err(damaged("a part refers to one that is not there")))?;
    let names = listed(sheets.iter().map(|(name, _)| name.as_str()));
    if sheets.len() > 1 {
        sheets.retain(|(_, sheet)| table::names_its_ends(&sheet.csv, job));
    }
    let [(name, sheet)] = sheets.as_slice() else {
        return Err(Error::content(match names.as_str() {
            "" => "the workbook is empty".into(),
            _ => format!(
                "it is not clear which sheet has the edges; pass --sheet with one of {names}"
            ),
        }));
    };
    draft.details.sheet = Some(name.clone());
    draft.details.choices.push(("sheet", quoted(name)));
    let mut text = Text::of(Bytes::new(sheet.csv.as_bytes(), progress)?, Some("utf-8"))?;
    draft.details.notes.clone_from(&sheet.notes);
    let format = table::read(&mut text, job, Some(Format::Xlsx), draft)?;
    sheet.mark_numbers(draft);
    Ok(format)
}

/// Unpacks every part once, since the sizes that the archive and its strings claim may be false.
fn check_sizes(file: &[u8], progress: &dyn Progress) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(file)).map_err(damaged)?;
    let (packed, mut total) = (file.len() as u64, 0);
    for index in 0..archive.len() {
        poll(progress)?;
        let mut part =
            archive.by_index(index).map_err(damaged)?.take(limits::unpacked(packed) + 1 - total);
        let mut start = Vec::new();
        part.by_ref().take(PART_START).read_to_end(&mut start).map_err(damaged)?;
        let size = start.len() as u64 + io::copy(&mut part, &mut io::sink()).map_err(damaged)?;
        total += size;
        limits::check_unpacked(packed, total)?;
        let start = String::from_utf8_lossy(&start);
        let claim =
            start.split_once("uniqueCount").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        if claim.is_some_and(|claim| claim.parse::<u64>().is_ok_and(|claim| claim > size)) {
            return Err(damaged("it claims more strings than it has"));
        }
    }
    Ok(())
}

/// The name and cells of each sheet that is asked for, or else visible, and is not empty.
fn sheets(file: &[u8], job: &Job, progress: &dyn Progress) -> Result<Vec<(String, Sheet)>> {
    let mut workbook = Workbook::new(Cursor::new(file)).map_err(damaged)?;
    let mut all = workbook.sheets_metadata().to_vec();
    all.retain(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let names = listed(all.iter().map(|sheet| sheet.name.as_str()));
    match &job.options.sheet {
        Some(asked) => all.retain(|sheet| sheet.name.trim().eq_ignore_ascii_case(asked.trim())),
        None => all.retain(|sheet| sheet.visible == SheetVisible::Visible),
    }
    if let (Some(asked), []) = (&job.options.sheet, all.as_slice()) {
        return Err(Error::content(format!(
            "there is no sheet {}; choose from {names}",
            quoted(asked)
        )));
    }
    let (mut sheets, mut total) = (Vec::new(), 0);
    for sheet in all {
        let fits =
            |length: usize| limits::check_unpacked(file.len() as u64, (total + length) as u64);
        let cells = Sheet::read(&mut workbook, &sheet.name, &fits, progress)?;
        total += cells.csv.len();
        sheets.extend((!cells.csv.is_empty()).then_some((sheet.name, cells)));
    }
    Ok(sheets)
}
