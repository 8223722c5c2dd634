//! Damaged, cut-off and oversized files.

use std::fs;
use std::io::Write;

use ftflow::Silent;
use ftflow_formats::{Format, ReadOptions, write_atomically};

use crate::{edges, fixture, read, read_with, refuses, survive, written};

fn samples() -> Vec<(Vec<u8>, Option<Format>)> {
    let files = ["cases", "samples", "traps", "../../../examples"]
        .into_iter()
        .flat_map(|it| fs::read_dir(fixture(it)).unwrap());
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| Format::from_path(path).is_some() && !path.ends_with("expected.tsv"));
    paths.retain(|path| fs::metadata(path).unwrap().len() < 6000);
    paths.sort();
    paths.iter().map(|path| (fs::read(path).unwrap(), Format::from_path(path))).collect()
}

#[test]
fn no_mutation_panics() {
    const PIECES: &[&str] = &[
        "\"",
        "'",
        "[",
        "]",
        "{",
        "}",
        "<",
        ">",
        "&",
        "\\",
        "\n",
        "\r",
        "\t",
        " ",
        ",",
        ";",
        "#",
        "%",
        "*",
        ":",
        "=",
        "-",
        ".",
        "0",
        "\0",
        "é",
        "\u{feff}",
        "4294967296",
        "2000000000",
        "1e999",
        "&#0;",
        "null",
    ];
    let rounds = std::env::var("FTFLOW_MUTATIONS").map_or(300, |rounds| rounds.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(6);
    for (sample, format) in samples() {
        for _ in 0..rounds {
            let mut file = sample.clone();
            for _ in 0..random.usize(1..4) {
                let start = random.usize(..=file.len());
                let range = start..file.len().min(start + random.usize(..6));
                let other = random.usize(..sample.len());
                let piece = match random.u8(..8) {
                    0 => vec![],
                    1 => vec![random.u8(..)],
                    2 | 3 => sample[other..sample.len().min(other + random.usize(..40))].to_vec(),
                    _ => random.choice(PIECES).unwrap().as_bytes().to_vec(),
                };
                file.splice(range, piece);
            }
            survive::check(&file, format.filter(|_| random.bool()));
        }
    }
}

#[test]
fn a_cut_off_file_is_an_error_where_that_can_be_seen() {
    use Format::*;
    let named = read("g.csv", "source,target,weight\na,b,1\nb,c,2\nc,a,3\n");
    for format in [GraphMl, Gml, Dot, Gexf, Json, GeoJson, Dimacs, MatrixMarket] {
        let file = written(&named, format);
        for length in 0..file.trim_end().len() {
            let cut = read_with(&format!("g.{format}"), &file[..length], &ReadOptions::new());
            assert!(cut.is_err(), "{}", &file[..length]);
        }
    }
    let workbook = fs::read(fixture("samples/links.xlsx")).unwrap();
    refuses("g.xlsx", &workbook[..workbook.len() / 2], "cut off");
    refuses("g.net", "*Vertices 2\n*Matrix\n0 1\n1", "cut off");
    refuses("g.metis", "3 2\n2\n1 3\n", "cut off");
    refuses("g.csv", "source,target\na,\"b", "line 2: a quote is not closed");
}

#[test]
fn compressed_files_are_read_whole_or_refused() {
    let folder = tempfile::tempdir().unwrap();
    for extension in ["gz", "bz2", "zst", "xz"] {
        let path = folder.path().join(format!("g.txt.{extension}"));
        write_atomically(&path, &Silent, |out| Ok(out.write_all(b"a b\nb c\n")?)).unwrap();
        let file = fs::read(path).unwrap();
        assert!(read("", &file).choices().any(|(topic, _)| topic == "compression"));
        assert_eq!(edges(&read("", file.repeat(2))), "a>b b>c a>b b>c", "{extension}");
        if matches!(extension, "gz" | "bz2") {
            let padded = [&file[..], &[0; 70_000], &file, &[0; 3]].concat();
            assert_eq!(edges(&read("", padded)), "a>b b>c a>b b>c", "{extension}");
        }
        (6..file.len()).for_each(|length| refuses("", &file[..length], "cut off"));
    }
}

#[test]
fn claims_and_expansions_meet_a_limit() {
    refuses("", "p max 2000000000 1\na 1 2 1\n", "limit");
    refuses("", "p max 2 2000000000\na 1 2 1\n", "cut off");
    refuses("", "*Vertices 2000000000\n*Arcs\n1 2\n", "limit");
    refuses("", "%%MatrixMarket matrix array real general\n2000000000 2000000000\n1\n", "cut off");
    refuses("g.metis", "2000000000 0\n", "limit");
    refuses("", "SECTION Graph\nNodes 2000000000\nEdges 0\nEND\nEOF\n", "limit");
    refuses("", "<NUMBER OF NODES> 2000000000\n<NUMBER OF LINKS> 1\n1 2 ;\n", "limit");
    refuses("", format!("<NUMBER OF NODES> 2\n1 2{}\n", " 3".repeat(5000)), "limit");
    refuses("", format!("<network><networkStructure>{}", "<nodes>".repeat(100_000)), "limit");
    for start in
        ["[PIPES]\n", "function mpc = g\nmpc.bus = [\n", "NODES (\n", "<NUMBER OF NODES> 2\n"]
    {
        refuses("", format!("{start}{}", "1".repeat(17 << 20)), "the line is longer");
    }
    let lines = |properties: &str, parts: &str| {
        let geometry = format!(r#"{{"type": "MultiLineString", "coordinates": [{parts}]}}"#);
        format!(r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {geometry}}}"#)
    };
    let keys: Vec<_> = (0..5000).map(|key| format!("\"k{key}\": 1")).collect();
    refuses("", lines(&keys.join(","), "[[0,0],[1,1]]"), "limit");
    let long = format!("\"k\": \"{}\"", "x".repeat(100_000));
    refuses("", lines(&long, &["[[0,0],[1,1]]"; 2000].join(",")), "limit");
    let group: String = (0..3000).map(|node| format!("{node} ")).collect();
    refuses("", format!("digraph {{ {{{group}}} -> {{{group}}} }}"), "limit");
    refuses("", format!("digraph {{ node [a=\"{}\"] {group} }}", "x".repeat(100_000)), "limit");
    refuses("", format!("digraph {}", "{".repeat(100_000)), "limit");
    refuses("", format!("graph [ {}", "a [ ".repeat(100_000)), "limit");
    refuses("", format!("<graphml>{}", "<graph><a>".repeat(100_000)), "limit");
    refuses("", format!("{{\"edges\": {}", "[".repeat(100_000)), "cut off");
    refuses("", format!("a b\n{}", "c".repeat(17 << 20)), "line 2: the line is longer");
    refuses("", format!("1 2{}\n", " 3".repeat(5000)), "limit");
}

#[test]
fn a_decompression_bomb_is_refused() {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.write_all(format!("# {}\n", " ".repeat(1 << 20)).as_bytes()).unwrap();
    refuses("", encoder.finish().unwrap().repeat(1000), "decompress it first");
}

#[test]
fn xml_entities_are_not_expanded() {
    let folder = tempfile::tempdir().unwrap();
    let outside = folder.path().join("outside.txt");
    fs::write(&outside, "text").unwrap();
    let head = format!(
        "<!DOCTYPE graphml [<!ENTITY e SYSTEM \"{}\">]><graphml><graph>",
        outside.display()
    );
    refuses(
        "",
        format!("{head}<node id=\"a\"><data key=\"k\">&e;</data></node></graph></graphml>"),
        "&e;",
    );
    refuses("", format!("{head}<node id=\"&e;\"/></graph></graphml>"), "entity");
}
