//! The formats of telecom, power, water and road networks.

use std::fs;

use ftflow::Silent;
use ftflow_formats::{Format, NamedGraph, ReadOptions, UNLIMITED, WriteOptions};
use serde_json::{Value, json};

use crate::{capacities, edges, fixture, read, read_with, refuses, says, values, written};

fn example(name: &str) -> String {
    fs::read_to_string(fixture("../../../examples").join(name)).unwrap()
}

fn sources(named: &NamedGraph) -> Vec<&str> {
    named.sources().iter().map(|&node| named.name(node)).collect()
}

fn demands(named: &NamedGraph) -> Vec<(&str, &str, f64)> {
    named.demands().iter().map(|it| (named.name(it.from), named.name(it.to), it.value)).collect()
}

#[test]
fn sndlib_gives_capacities_costs_positions_and_demands() {
    let file = example("core.sndlib");
    let native = read("core.txt", &file);
    assert!(edges(&native).starts_with("Oslo-Hamar Oslo-Bergen"));
    assert_eq!(values(&native, "capacity"), ["40", "40", "40", "40", "10"]);
    assert_eq!(native.costs("cost").unwrap(), [100.0, 300.0, 290.0, 430.0, 320.0]);
    assert_eq!(demands(&native), [("Oslo", "Trondheim", 30.0), ("Bergen", "Hamar", 5.0)]);
    let positions = native.positions().unwrap();
    assert!(positions.geographic && positions.points[0] == Some([10.75, 59.91]));
    refuses("", file.replace("( Oslo Bergen )", "( Oslo Bodo )"), "line 13: \"Bodo\"");
    refuses("", file.replace("( 40.00 300.00 )", "( 40.00 )"), "line 13");
    refuses("", &file[..file.find("  L5").unwrap()], "cut off");
    refuses("", "?SNDlib native format; type: model; version: 1.0\n", "model");

    let xml = read("pair.xml", fs::read(fixture("samples/pair.xml")).unwrap());
    assert_eq!(
        (xml.format(), &*edges(&xml), demands(&xml)),
        (Format::Sndlib, "a-b", vec![("b", "a", 2.5)])
    );
    let numbers =
        ["capacity", "cost", "module_capacity", "module_cost"].map(|it| values(&xml, it)[0]);
    assert_eq!(numbers, ["10", "6", "40", "7"]);
    assert!(!xml.positions().unwrap().geographic && says(&xml, "module_capacity"));
}

#[test]
fn a_matpower_case_gives_what_is_in_service() {
    let file = example("grid.m");
    let named = read_with("", &file, &ReadOptions::new().capacity("rate_a")).unwrap();
    assert_eq!((&*edges(&named), sources(&named)), ("1-3 2-4 3-4 3-5 4-5", vec!["1", "2"]));
    assert_eq!(capacities(&named), [120, 90, UNLIMITED, 45, 35]);
    assert!(named.node("Wind farm").unwrap() == 1 && says(&named, "1 of 6"));

    let isolated = read("", file.replace("\t2\t2\t20", "\t2\t4\t20"));
    assert_eq!((&*edges(&isolated), sources(&isolated)), ("1-3 3-4 3-5 4-5", vec!["1"]));
    assert!(says(&read("", file.replace("1\t80\t0;", "1\t0\t0;")), "Pmax is 0"));
    assert!(says(&read("", file.clone() + "mpc.branch(:, RATE_A) = 0;\n"), "not run"));
    refuses("", file.replace("\t4\t5\t0.02", "\t4\t9\t0.02"), "line 28: \"9\" in column 2");
    refuses("", &file[..file.find("\t4\t5\t0.02").unwrap()], "cut off");

    let terse = "function [baseMVA, bus, gen, branch] = old\n%{\nbus = [1];\n%}\n\
        bus = [1,3,0,0,0,0,1,1,0,9,1,1,1; 1e+01 1 0 0 0 0 1 ... goes on\n 1 0 9 1 1 1]; branch = [ % it's one\n\
        1 10 0 0 0 0 0 0 0 0 1\n];";
    assert_eq!(edges(&read("", terse)), "1-10");
}

#[test]
fn water_runs_one_way_where_it_must() {
    let file = example("town.inp");
    let named = read("", &file);
    let expected =
        "Works-Market Market-School Tower-School Works>School School-Quay Lake>Works Market>Quay";
    assert_eq!((&*edges(&named), sources(&named)), (expected, vec!["Lake", "Tower"]));
    assert_eq!(named.costs("length").unwrap(), [800.0, 450.0, 200.0, 1100.0, 900.0, 0.0, 0.0]);
    assert!(says(&named, "1 link") && says(&named, "\"P5\""));
    assert_eq!(named.positions().unwrap().points[0], Some([200.0, 0.0]));

    let held = read("", format!("[status]\nV1 open\nP5 OPEN\nLift 0\n{file}"));
    assert!(edges(&held).ends_with("Market-Quay") && says(&held, "links: \"Lift\";"));
    assert!(edges(&read("", file.replace("PRV", "TCV"))).ends_with("Market-Quay"));
    assert!(says(&read("", file.replace("[END]", "")), "cut off"));
    refuses("", file.replace("P3  Tower", "P3  Tank"), "line 22: the edge's end \"Tank\"");
    refuses("", file.replace("P3  Tower", "P1  Tower"), "two links");
    refuses("", "[TITLE]\n[JUNCTIONS]\nJ 1\n[CONDUITS]\n", "SWMM");
    assert_eq!(edges(&read("contest.inp", "1 2\n")), "1>2");
}

#[test]
fn tntp_gives_links_with_their_columns() {
    let file = example("roads_net.tntp");
    let named =
        read_with("", &file, &ReadOptions::new().capacity("capacity").capacity_unit(1.0)).unwrap();
    assert_eq!(
        (&*edges(&named), capacities(&named)),
        ("1>3 1>4 3>4 3>2 4>2", vec![1800, 950, 600, 1200, 1800])
    );
    assert!(says(&named, "below 3 are zones") && values(&named, "free_flow_time")[1] == "4");
    assert!(!says(&read("", file.replace("NODE> 3", "NODE> 1")), "zones"));
    refuses("", &file[..file.rfind("\t4\t2").unwrap()], "cut off");
    refuses("", "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 5\n", "trips");
    let old = "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 1\n~ \tTail\tHead\tLength (ft)\tCapacity (veh/h)\t;\n70 90 5 6;\n";
    assert_eq!((&*edges(&read("", old)), values(&read("", old), "capacity")), ("70>90", vec!["6"]));
}

fn line(properties: Value, coordinates: Value) -> Value {
    let kind = if coordinates[0][0].is_array() { "MultiLineString" } else { "LineString" };
    json!({"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}})
}

fn map(features: &[Value]) -> String {
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

#[test]
fn lines_meet_at_their_end_points() {
    let named = read("", example("fibre.geojson"));
    assert!(edges(&named).starts_with("x10_y60-x10.1_y60 x10.1_y60-x10.1_y60.05"));
    assert_eq!((named.graph().node_count(), named.node("Exchange").unwrap()), (4, 0));
    assert!(named.notes().is_empty() && named.positions().unwrap().geographic);
    // A twentieth of a degree of latitude.
    assert!((named.costs("km").unwrap()[1] - 5.5598).abs() < 1e-4);

    let bare = |coordinates| line(json!(null), coordinates);
    let near =
        read("", map(&[bare(json!([[0, 0], [1, 1]])), bare(json!([[1.000_001, 1], [2, 2]]))]));
    assert!(says(&near, "nearly meet"));
    let tee = read(
        "",
        map(&[bare(json!([[0, 0], [1, 1], [2, 2]])), bare(json!([[1, 1, 9], [1, 0, 9]]))]),
    );
    assert!(says(&tee, "middle of another"));
    let parts = json!([[[0, 0], [300, 400]], [[300, 400], [300, 500]], [[900, 0], [900, 50]]]);
    let split = read("", map(&[bare(parts)]));
    assert_eq!(
        (split.costs("length").unwrap(), says(&split, "MultiLineString")),
        (vec![600.0, 50.0], true)
    );
    assert_eq!(edges(&read("", written(&split, Format::GeoJson))), edges(&split));
    refuses("", map(&[bare(json!([[0, 0]]))]), "line 1: the feature's coordinates");
}

#[test]
fn properties_may_name_the_ends() {
    let features = [
        line(json!({"start": {"id": "a"}, "end": "b", "km": 7}), json!([[1, 1], [0, 0]])),
        line(json!({"start": "b", "end": "c", "oneway": "yes"}), json!([[1, 1], [2, 2]])),
        json!({"type": "Feature", "properties": {"id": "c", "name": "Cove"}, "geometry": {"type": "Point", "coordinates": [2, 2.5]}}),
    ];
    let named = read("", map(&features));
    assert_eq!((&*edges(&named), named.node("Cove").unwrap()), ("a-b b>c", 2));
    assert_eq!(named.positions().unwrap().points, [[0.0, 0.0], [1.0, 1.0], [2.0, 2.5]].map(Some));
    assert!(values(&named, "km") == ["7", ""] && named.costs("line_km").is_ok());

    let partly = map(&[features[0].clone(), line(json!({"start": "b"}), json!([[1, 1], [2, 2]]))]);
    refuses("", &partly, "--columns geometry,geometry");
    let by_place =
        read_with("", partly, &ReadOptions::new().columns("geometry", "geometry")).unwrap();
    assert_eq!(edges(&by_place), "x1_y1-x0_y0 x1_y1-x2_y2");
    let dated =
        |at: i32| line(json!({"start": "May", "end": "June"}), json!([[at, 0], [at + 1, 0]]));
    assert!(says(&read("", map(&[dated(0), dated(1)])), "not nodes"));
}

#[test]
fn a_plan_keeps_each_feature_as_it_was() {
    let file = example("fibre.geojson");
    let (named, mut whole) = (read("", &file), serde_json::from_str::<Value>(&file).unwrap());
    let plan = |named: &NamedGraph, edges, mark| {
        let mut plan = Vec::new();
        named.write_to(&mut plan, edges, &WriteOptions::new().mark(mark), &Silent).unwrap();
        serde_json::from_slice::<Value>(&plan).unwrap()
    };
    let mut marked = whole.clone();
    for edge in 0..5 {
        marked["features"][edge]["properties"]["kept"] = (edge > 0).into();
    }
    assert_eq!(plan(&named, Some(&[1, 2, 3, 4]), true), marked);
    whole["features"].as_array_mut().unwrap().remove(0);
    assert_eq!(plan(&named, Some(&[1, 2, 3, 4]), false), whole);
    assert_eq!(plan(&named.subgraph(&[1, 2, 3, 4]).unwrap(), None, false), whole);
}
