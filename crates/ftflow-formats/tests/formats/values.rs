//! Cells that are not what they seem: no value, no limit, a list, or another node's name.

use std::io::{Cursor, Write};

use ftflow_formats::{Decimal, Format, NameKind, ReadOptions, UNLIMITED};

use crate::{capacities, edges, read, read_with, refuses, says, trap, values, written};

#[test]
fn a_missing_value_is_no_silent_node_or_default() {
    for mark in ["NA", "NaN", "NULL", "None", "\\N"] {
        let named = read("g.csv", format!("from,to\na,b\nb,{mark}\n"));
        assert!(says(&named, &format!("line 3: the end \"{mark}\" in column 2")), "{mark}");
    }
    refuses("g.csv", "from,to\na,b\nb,#REF!\n", "line 3: the end \"#REF!\"");
    refuses("g.txt", "#N/A b\nb c\n", "line 1: the end \"#N/A\"");
    let weights = ReadOptions::new().capacity("weight");
    let pajek = read_with("", "*Vertices 2\n*Arcs\n1 2 5\n2 1 NA c Red\n", &weights);
    assert!(pajek.unwrap_err().to_string().contains("line 4"));
    let groups = |cell| read("g.csv", format!("from,to,duct\na,b,{cell}\n")).risk_groups("duct");
    assert!(groups("NA").unwrap().notes[0].contains("line 2"));
    assert!(groups("#N/A").unwrap_err().to_string().contains("line 2"));
    assert!(groups("north|east").unwrap().notes[0].contains("several"));
}

#[test]
fn an_infinite_capacity_has_no_limit() {
    let options = ReadOptions::new().capacity("weight");
    for word in ["inf", "Inf", "+INF", "Infinity", "∞", "unlimited"] {
        let named =
            read_with("", format!("from,to,weight\na,b,{word}\nb,c,3\n"), &options).unwrap();
        for format in crate::writable() {
            let again = read_with("", written(&named, format), &options).unwrap();
            assert_eq!(capacities(&again), [UNLIMITED, 3], "{word} as {format}");
        }
    }
    let python = read_with("", r#"[{"source":1,"target":2,"weight":Infinity}]"#, &options).unwrap();
    assert_eq!(capacities(&python), [UNLIMITED]);
    assert!(read_with("", "from,to,weight\na,b,-inf\n", &options).is_err());
}

#[test]
fn a_unit_rounds_capacities_down() {
    let (file, options) =
        ("from,to,weight\na,b,2.75\nb,c,0.3\nc,d,0.05\nd,e,inf\n", ReadOptions::new());
    let refusal = read_with("", file, &options.clone().capacity("weight")).unwrap_err();
    assert!(refusal.to_string().contains("--capacity-unit"));
    assert!(read_with("", file, &options.clone().capacity_unit(0.1)).is_err());
    let options = options.capacity("weight").capacity_unit(0.1);
    let named = read_with("", file, &options).unwrap();
    assert!(says(&named, "less than one unit"));
    for format in crate::writable() {
        let again = read_with("", written(&named, format), &options).unwrap();
        assert_eq!(capacities(&again), [27, 3, 0, UNLIMITED], "{format}");
    }
}

#[test]
fn a_list_of_groups_is_read_in_any_notation() {
    let groups = |cell: &str| {
        let named = read("g.csv", format!("from,to,duct\na,b,\"{}\"\n", cell.replace('"', "\"\"")));
        named.risk_groups("duct").unwrap().names
    };
    for cell in [
        "A; B c",
        r#"["A", "B c", null]"#,
        "['A', 'B c']",
        "['A' 'B c']",
        "('A', 'B c')",
        "{'A', 'B c'}",
        "frozenset({'A', 'B c'})",
        "[np.str_('A'), np.str_('B c')]",
        r#"c("A", "B c")"#,
        r#"{A,"B c"}"#,
        "[A, B c]",
    ] {
        assert_eq!(groups(cell), ["A", "B c"], "{cell}");
    }
    assert_eq!(groups("[1 2]"), ["1", "2"]);
    assert_eq!(groups("(old)"), ["(old)"]);
    assert!(groups("[]").is_empty() && groups("set()").is_empty());
    assert_eq!(trap("list-pipe.gexf").risk_groups("duct").unwrap().names, ["A", "B", "C"]);
}

#[test]
fn a_name_that_could_mean_two_nodes_is_pointed_out() {
    for twins in ["2,2.0", "100000,1e+05", "-3,-3.00"] {
        assert!(says(&read("g.csv", format!("from,to\n{twins}\n")), "look alike"), "{twins}");
    }
    assert!(read("g.csv", "from,to\n1.1,1.10\n10.0.0.1,10\n").notes().is_empty());
    let file = "digraph { 0 [label=1]; 1 [label=2]; 0 -> 1 -> x }";
    assert!(says(&read("", file), "--names label"));
    let find =
        |kind, name| read_with("", file, &ReadOptions::new().names(kind)).unwrap().find_node(name);
    assert_eq!(["1", "0", "x"].map(|name| find(NameKind::Label, name)), [Some(0), None, Some(2)]);
    assert_eq!(["1", "2"].map(|name| find(NameKind::Id, name)), [Some(1), None]);
}

/// A workbook of one sheet. A cell is text, or else the XML after `<c r="…"`; style 1 is a duration.
fn workbook(rows: &[&[&str]], merged: &[&str]) -> Vec<u8> {
    let cell = |row: usize, column: char, cell: &str| match cell {
        "" => String::new(),
        _ if cell.contains('>') => format!(r#"<c r="{column}{row}"{cell}</c>"#),
        _ => format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{cell}</t></is></c>"#),
    };
    let row = |(row, cells): (usize, &&[&str])| {
        let cells: String = ('A'..).zip(*cells).map(|(column, it)| cell(row, column, it)).collect();
        format!(r#"<row r="{row}">{cells}</row>"#)
    };
    let rows: String = (1..).zip(rows).map(row).collect();
    let merged: String = merged.iter().map(|it| format!(r#"<mergeCell ref="{it}"/>"#)).collect();
    let sheet = format!(
        "<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>"
    );
    let styles =
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="46"/></cellXfs></styleSheet>"#;

    let model = std::fs::read(crate::fixture("traps/merged.xlsx")).unwrap();
    let mut model = zip::ZipArchive::new(Cursor::new(model)).unwrap();
    let mut book = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let own = [("xl/worksheets/sheet1.xml", &*sheet), ("xl/styles.xml", styles)];
    for (name, content) in own {
        book.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        book.write_all(content.as_bytes()).unwrap();
    }
    for name in ["_rels/.rels", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"] {
        book.raw_copy_file(model.by_name(name).unwrap()).unwrap();
    }
    book.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_gives_what_its_cells_show() {
    let file = workbook(
        &[
            &["Links of the north"],
            &["from", "to", "km", "repair", "note"],
            &["a", "b", "><v>1.234</v>", r#" s="1"><v>1.5</v>"#, "two\nlines"],
            &["", "c", "1.234,5", "", r#" t="str"><f>""</f><v></v>"#],
            &["b", "c", "><v>0.30000000000000004</v>"],
        ],
        &["A1:D1", "A3:A4"],
    );
    let mut options = ReadOptions::new();
    options.decimal = Some(Decimal::Comma);
    let named = read_with("", file, &options).unwrap();
    assert_eq!(edges(&named), "a>b a>c b>c");
    assert_eq!(named.costs("km").unwrap(), [1.234, 1234.5, 0.3]);
    assert_eq!(values(&named, "repair"), ["36:00:00", "", ""]);
    assert!(!says(&named, "formula"));

    let uncalculated = workbook(&[&["from", "to"], &["a", "><f>A2</f><v/>"]], &[]);
    refuses("", uncalculated, "line 2: the end \"#UNCALCULATED!\" in column 2");
    assert!(says(&trap("formula-cap.xlsx"), "cell D2"));
    refuses("", workbook(&[&["a", "b"]], &["A1:XFD1048576"; 20_000]), "limit");
}

#[test]
fn the_decimal_mark_leaves_typed_numbers_alone() {
    let mut options = ReadOptions::new();
    options.decimal = Some(Decimal::Comma);
    let named = read("g.csv", "from,to,km\na,b,1.234\n");
    for format in [Format::GraphMl, Format::Gml, Format::Gexf, Format::Json] {
        let again = read_with("", written(&named, format), &options).unwrap();
        assert_eq!(again.costs("km").unwrap(), [1.234], "{format}");
    }
}
