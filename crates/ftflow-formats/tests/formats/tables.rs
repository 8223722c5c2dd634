//! Tables as people save them.

use ftflow_formats::{Format, ReadOptions, Separator};

use crate::{edges, read, read_with, refuses, values, written};

#[test]
fn one_table_saved_in_many_ways_is_one_graph() {
    for file in [
        "source,target,cap\nAlta,Bodø,3\nBodø,Moss,4\n",
        "\u{feff}Source,Target,Cap\r\nAlta,Bodø,3\r\nBodø,Moss,4",
        "source,target,cap\rAlta,Bodø,3\rBodø,Moss,4\r",
        "CAP ; TO ; FROM\n3,0 ; Bodø ; Alta\n\n;;\n4,0 ; Moss ; Bodø\n",
        "sep=;\nvon;nach;cap\nAlta;Bodø;3\nBodø;Moss;4\n",
        "Links, by site\n\nname,bus0,bus1,cap\nx,Alta,Bodø,3\ny,Bodø,Moss,4\n",
        "Exported,today\nOrigin,Destination,Cap,\nAlta,Bodø,3,\nBodø,Moss,4,\n",
        "\"From Node\", \"To Node\", \"cap\"\n\"Alta\", \"Bodø\", \"3\"\n\"Bodø\", \"Moss\", \"4e0\"\n",
        "# a remark\nsite_a\tsite_b\tcap\nAlta\tBodø\t3\n# another\nBodø\tMoss\t4.0\n",
        "# source target cap\nAlta  Bodø 3 # the old line\n Bodø\tMoss 4\n",
        "west,east,cap\nAlta,Bodø,3\nBodø,Moss,4\n",
        "Alta Bodø {'cap': 3, 'kind': 'a, b'}\nBodø Moss {'cap': np.int64(4)}\n",
        "source,target,cap\nAlta,Bodø,3\nsource,target,cap\nBodø,Moss,4\n",
    ] {
        let utf16 =
            |order: fn(u16) -> [u8; 2]| file.encode_utf16().flat_map(order).collect::<Vec<_>>();
        let legacy = encoding_rs::WINDOWS_1252.encode(file.trim_start_matches('\u{feff}')).0;
        for bytes in [file.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), legacy.into()]
        {
            let named = read_with("", bytes, &ReadOptions::new().capacity("cap"));
            let named = named.unwrap_or_else(|error| panic!("{file:?}: {error}"));
            assert_eq!(edges(&named), "Alta>Bodø Bodø>Moss", "{file:?}");
            assert_eq!([0, 1].map(|edge| named.graph().capacity(edge)), [3, 4], "{file:?}");
        }
    }
}

#[test]
fn headers_and_edges_are_told_apart() {
    for (name, file, expected) in [
        ("g.txt", "a b\nc d\n", "a>b c>d"),
        ("g.txt", "s t\ns a\na t\n", "s>t s>a a>t"),
        ("g.txt", "s 1\n1 2\n", "s>1 1>2"),
        ("g.txt", "u v\n1 2\n", "1>2"),
        ("g.txt", "source target\na b\n", "a>b"),
        ("g.txt", "source sink 4\nsource a 2\n", "source>sink source>a"),
        ("g.txt", "a b\nsource target\n", "a>b source>target"),
        ("g.txt", "source a\na sink\nsource sink\n", "source>a a>sink source>sink"),
        ("g.txt", "node1 node2\nnode3 node4\n", "node1>node2 node3>node4"),
        ("g.txt", "start end\nstart mid\n", "start>end start>mid"),
        ("g.txt", "a b n/a\nc d 4\n", "a>b c>d"),
        ("g.csv", "source,target\nsource,a\na,target\n", "source>a a>target"),
        ("g.csv", "node1,node2\nAlta,Moss\n", "Alta>Moss"),
        ("g.csv", "left,right\n1,2\n", "1>2"),
        ("g.csv", "Alta,Moss\nMoss,Oslo\n", "Alta>Moss Moss>Oslo"),
        ("g.csv", ",source,target\n0,a,b\n", "a>b"),
        ("g.csv", "#,source,target\n1,a,b\n", "a>b"),
        ("g.csv", "source,target\n#1,#2\n# a remark, here\n", "#1>#2"),
        ("g.csv", "Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "a>b b-c"),
    ] {
        assert_eq!(edges(&read(name, file)), expected, "{file:?}");
    }
}

#[test]
fn separators_are_told_from_the_rows() {
    for (file, expected) in [
        ("Old Port,New Town\nNew Town,Moor\n", "Old Port>New Town New Town>Moor"),
        ("Old Port\tNew Town\n", "Old Port>New Town"),
        ("a,1 b,2 5\nb,2 c,3 6\n", "a,1>b,2 b,2>c,3"),
        ("a, b\nc, d\n", "a>b c>d"),
        ("a;b;1,5\nc;d;2,5\n", "a>b c>d"),
        ("a\tb\nb c\n", "a>b b>c"),
        ("a\t\tb\nc\t\td\n", "a>b c>d"),
        ("1|2|0\n", "1>2"),
        ("# source\ttarget\na\tb,from,to\n", "a>b,from,to"),
        ("\"a b\" \"c \"\"d\"\"\"\n", "a b>c \"d\""),
    ] {
        assert_eq!(edges(&read("", file)), expected, "{file:?}");
    }
}

#[test]
fn doubt_is_met_with_the_flag_that_settles_it() {
    refuses("g.txt", "a,b c,d\n", "--separator");
    refuses("g.txt", "New York Boston\nBoston Salem\n", "--separator");
    refuses("g.txt", "source target\nsource a\n", "--no-header");
    refuses("g.csv", "Person,Friend\nAlta,Moss\nMoss,Oslo\n", "--header");
    refuses("g.csv", "id,here,there,km\n1,a,b,5\n2,b,c,6\n", "--columns");
    refuses("g.csv", "source,target,from,to\na,b,c,d\n", "--columns");
    refuses("g.csv", "0,a,b\n1,b,c\n", "--columns");
    refuses("g.txt", b"\xc3\xa5 b\n\xc3\xb8 c\n\xe9 d\n", "line 3: the text is not valid UTF-8");
    let settled = |file, options| edges(&read_with("", file, &options).unwrap());
    assert_eq!(settled("a,b c,d\n", ReadOptions::new().separator(Separator::Space)), "a,b>c,d");
    assert_eq!(settled("source target\n", ReadOptions::new().header(false)), "source>target");
    assert_eq!(settled("Person,Friend\nAlta,Moss\n", ReadOptions::new().header(true)), "Alta>Moss");
    assert_eq!(settled("id,here,there\n1,a,b\n", ReadOptions::new().columns("THERE", "2")), "b>a");
}

#[test]
fn no_row_is_dropped_or_shifted_in_silence() {
    refuses("g.txt", "a b\n\nc\n", "g.txt, line 3: the row has one column");
    refuses("g.txt", "title\na b\nb c\n", "line 1: the row has one column");
    refuses("g.csv", "source,target,km\na,b,1\nTotal,,1\n", "line 3");
    refuses("g.csv", "source,target\nSalem, MA,Boston\n", "line 2: the row has 3 cells");
    refuses("g.txt", "a #b\n#b c\n", "line 2: the line starts like a comment");
    refuses("g.csv", "source,target\n", "empty");
    refuses("g.txt", "# nothing\n\n", "empty");
}

#[test]
fn names_that_look_alike_stay_apart_with_a_note() {
    for twin in ["café x", "Cafe\u{301} x", "Café\u{a0}x", "Café x."] {
        let named = read("", format!("from,to\nCafé x,{twin}\n"));
        assert_eq!(named.graph().node_count(), 2);
        assert!(named.notes()[0].contains("look alike"), "{twin}");
    }
}

#[test]
fn rows_survive_the_borders_between_blocks() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut name = || match random.u8(..20) {
        0 => format!("0{}", random.u32(..100)),
        1 => format!("é{}", random.u32(..100)),
        _ => (random.u64(..) >> random.u32(20..64)).to_string(),
    };
    let pairs: Vec<_> = (0..60_000).map(|_| (name(), name())).collect();
    let expected = pairs.iter().map(|(a, b)| format!("{a}>{b}")).collect::<Vec<_>>().join(" ");
    for (mark, end) in [(" ", "\n"), ("\t", "\r\n"), (",", "\r")] {
        let file: String = pairs.iter().map(|(a, b)| format!("{a}{mark}{b}{end}")).collect();
        assert!(edges(&read("", &file)) == expected);
        refuses("", file + "alone", "line 60001:");
    }
}

#[test]
fn a_table_is_written_as_it_came() {
    for (file, format) in [
        ("km;To;note;From\n1,5;b;\"x;\ny\";a\n", Format::Csv),
        ("Source,Target,Type,Weight\na,b,Undirected,007\n", Format::Csv),
        ("1,2,-4,0.50\n", Format::Csv),
        ("1\t2\n2\t3\n", Format::EdgeList),
        ("a b 2.5\n", Format::EdgeList),
    ] {
        assert_eq!(written(&read("", file), format), file);
    }
}

#[test]
fn formulas_are_guarded_and_read_back_unchanged() {
    let named = read("g.txt", "=1+1 @a -5\n'=x -b +c\n");
    let file = written(&named, Format::Csv);
    assert_eq!(file, "source,target,column3\n'=1+1,'@a,-5\n''=x,'-b,'+c\n");
    let again = read("g.csv", &file);
    assert_eq!((edges(&again), values(&again, "3")), (edges(&named), vec!["-5", "+c"]));
}

#[test]
fn bad_values_are_named_with_their_lines() {
    let file = "source,target,cap,price,pin\na,b,3.0,1.5,yes\n\nb,c,,-2,maybe\n";
    let error = read_with("g.csv", file, &ReadOptions::new().capacity("cap")).unwrap_err();
    assert!(error.to_string().starts_with("g.csv, line 4: the capacity"), "{error}");
    let named = read("g.csv", file);
    assert!(named.costs("price").unwrap_err().to_string().contains("line 4"));
    assert!(named.marked("pin").unwrap_err().to_string().contains("\"maybe\""));
    assert!(named.costs("cost").unwrap_err().to_string().contains("\"price\""));
    assert!(read("", "from,to,Capacity\na,b,2\n").notes()[0].contains("--capacity Capacity"));
}
