//! Tables that are not plain rows of edges, and files that are no tables.

use ftflow_formats::{Format, ReadOptions};

use crate::{capacities, edges, read, read_with, refuses, says, values, written};

#[test]
fn an_adjacency_matrix_is_read_with_or_without_labels() {
    for file in [
        ",a,b,c\na,0,2,0\nb,0,0,1\nc,0,0,0\n",
        "node;a;b;c;\nc;0;0;0;\na;0;2,0;0;\nb;0;0;1;\n",
        "\ta\tb\tc\na\t\t2\t\nb\t\t\tx\nc\t\t\t\n",
        "\"a\" \"b\" \"c\"\n\"a\" 0 2 0\n\"b\" 0 0 1\n\"c\" 0 0 0\n",
    ] {
        let named = read_with("", file, &ReadOptions::new().capacity("weight")).unwrap();
        assert_eq!((&*edges(&named), capacities(&named)), ("a>b b>c", vec![2, 1]), "{file}");
        assert!(!says(&named, "matrix"));
    }
    for (file, expected) in [
        ("a,b,c\n0,1,0\n0,0,1\n0,0,0\n", "a>b b>c"),
        ("a 0 1 0\nb 0 0 1\nc 0 0 0\n", "a>b b>c"),
        ("0,1,2\n0,1,0\n0,0,1\n0,0,0\n", "0>1 1>2"),
        ("0.0e+00 1.0e+00 0.0e+00\n1.0e+00 0.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00\n", "0>1 1>0"),
        ("0 5 0 0\n0 0 7 0\n0 0 0 9\n0 0 0 0\n", "0>1 1>2 2>3"),
    ] {
        let named = read("", file);
        assert!(edges(&named) == expected && says(&named, "--columns 1,2"), "{file}");
    }
    assert_eq!(edges(&read("", "Links,,\n\n,a,b\na,0,1\nb,0,0\n")), "a>b");
    refuses("", ",1,2,3e0\n1,0,1,0\n2,0,0,1\n3,0,0,0\n", "line 4: the row \"3\"");
    refuses("", "0,1,0,ca. 1\n0,0,1,0\n0,0,0,1\n0,0,0,0\n", "line 1: \"ca. 1\" in column 4");
    refuses("", ",a,b\na,0,NA\nb,1,0\n", "line 2: \"NA\" in column 3");
}

#[test]
fn a_matrix_may_be_longer_than_the_first_block() {
    let row =
        |at: usize| (0..600).map(|to| if to == at + 1 { "3" } else { "0" }).collect::<Vec<_>>();
    let file: String = (0..600).map(|at| row(at).join(",") + "\n").collect();
    assert_eq!(read("", &file).graph().edge_count(), 599);
    refuses("", &file[..file.len() - 1200], "600 columns but 599 rows");
}

#[test]
fn edges_that_happen_to_be_square_stay_edges() {
    for (file, expected) in [
        ("1 2 5\n2 3 4\n1 3 7\n", "1>2 2>3 1>3"),
        ("0 1 2\n1 2 5\n2 1 3\n", "0>1 1>2 2>1"),
        ("source,target,w\n0,1,1\n1,0,1\n1,1,0\n", "0>1 1>0 1>1"),
        ("0 1\n1 0\n", "0>1 1>0"),
    ] {
        assert_eq!(edges(&read("", file)), expected, "{file}");
    }
    assert!(says(&read("", "[[0,1,0],[1,0,1],[0,1,0]]"), "matrix"));
    let unclear = "0 5 2\n3 0 1\n4 2 0\n";
    assert!(says(&read("", unclear), "--format matrix"));
    let asked = |options| read_with("", unclear, &options).unwrap();
    assert_eq!(asked(ReadOptions::new().format(Format::Matrix)).graph().edge_count(), 6);
    assert!(asked(ReadOptions::new().columns("1", "2")).notes().is_empty());
}

#[test]
fn an_adjacency_list_is_read_or_pointed_out() {
    for (name, file) in [
        ("g.adjlist", "a b c\nb c\nc\n"),
        ("g.txt", "#script.py\n# GMT Mon Jan  5 10:00:00 2026\n# \na b c\nb c\nc\n"),
        ("g.txt", "a: b c\nb: c\nc:\n"),
        ("g.txt", "a: b, c\nb: c\n"),
        ("g.csv", "a;b;c\nb;c\nc\n"),
    ] {
        assert_eq!(edges(&read(name, file)), "a>b a>c b>c", "{file}");
    }
    assert!(says(&read("g.txt", "0 1 2\n1 2 3\n2 3\n3 0\n"), "--format adjlist"));
    assert!(says(&read("g.txt", "a b c\nb c d\nc d a\nd a b\n"), "--format adjlist"));
    assert!(read("g.txt", "1 2 1\n2 3 1\n3 4 2\n4 1 2\n").notes().is_empty());
    refuses("g.txt", "0 1 2 3\n1 2\n2 3\n3 0 1 2\n", "--format adjlist");
    refuses("g.adjlist", "a 1\nb {}\n", "multiline");
}

#[test]
fn ordinary_tables_of_other_tools_open() {
    for file in [
        "\"from\" \"to\" \"cap\"\n\"7\" \"a\" \"b\" 3\n\"9\" \"b\" \"c\" 4\n",
        "from\tto\tcap\n1\ta\tb\t3\n2\tb\tc\t4\n",
        "'source','target','cap','note'\n'a','b','3','it''s, here'\n'b','c','4',''\n",
        "Device A,Termination A,Device B,Termination B,cap\na,e0,b,e1,3\nb,e2,c,e0,4\n",
        "id,start_node_name,end_node_name,cap\n1,a,b,3\n2,b,c,4\n",
    ] {
        let named = read("", file);
        assert_eq!((&*edges(&named), values(&named, "cap")), ("a>b b>c", vec!["3", "4"]), "{file}");
    }
    let dutch = read("g.csv", "from,to\n't Zand,'s-Hertogenbosch\n\"'a'\",b'\n");
    assert_eq!(edges(&dutch), "'t Zand>'s-Hertogenbosch 'a'>b'");
    assert_eq!(edges(&read("g.csv", written(&dutch, Format::Csv))), edges(&dutch));
    refuses("g.csv", "source,target\n1,2,5\n2,3,4\n", "3 cells");
}

#[test]
fn a_known_format_that_is_not_read_is_named() {
    for (name, file, mention) in [
        ("", "nodedef>name VARCHAR\na\n", "GDF"),
        ("g.tgf", "1 a\n2 b\n#\n1 2\n", "TGF"),
        ("g.sif", "a pp b\n", "SIF"),
        ("", "dl n=2\nformat=edgelist1\ndata:\n1 2\n", "UCINET"),
        ("", "<?xml version=\"1.0\"?>\n<kml></kml>", "KML"),
        ("", "NAME : t\nTYPE : TSP\nEDGE_WEIGHT_TYPE : EUC_2D\n", "TSPLIB"),
        ("", "PAR1\x15\x04", "Parquet"),
    ] {
        refuses(name, file, mention);
    }
}
