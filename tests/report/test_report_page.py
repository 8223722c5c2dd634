"""What the page shows, how it is used, and how its file is written."""

import csv
import math
import os
from pathlib import Path

import pytest

BACKBONE = Path(__file__).parents[2] / "examples" / "backbone.graphml"
PROMISE = ["-s", "Frankfurt", "--flow", 2, "--faults", 1]


def test_the_promise_the_counts_and_the_exposed_nodes(report, ftflow):
    shown = report(BACKBONE, *PROMISE)
    result = shown.result
    assert shown.text("#promise") == result["promise"]
    assert f"{result['kept']} of {result['edges']} links kept" in shown.text("#tiles")
    assert f"{result['lower_bound']} is the lower bound" in shown.text("#tiles")
    assert len(shown.edges("dropped")) == result["edges"] - result["kept"]
    rows = ftflow("audit", BACKBONE, *PROMISE)["rows"]
    listed = shown.page.locator("#exposed-table .plain").all_inner_texts()
    assert sorted(listed) == sorted(row["node"] for row in rows if row["failed"]) != []


def test_nodes_stand_at_their_coordinates(report):
    page = report(BACKBONE, *PROMISE).page
    names = page.locator("#map .name").all_text_contents()
    boxes = dict(
        zip(names, (it.bounding_box() for it in page.locator("#map .node").all()), strict=True)
    )
    assert min(names, key=lambda name: boxes[name]["x"]) == "Lisbon"
    assert min(names, key=lambda name: boxes[name]["y"]) == "Helsinki"
    assert max(names, key=lambda name: boxes[name]["y"]) == "Palermo"


def test_a_click_fails_a_link_and_says_why_it_is_kept(report, ftflow):
    shown = report(BACKBONE, *PROMISE)
    to_palermo = 77
    shown.click_edge(to_palermo)
    flow = ftflow("query", BACKBONE, *PROMISE, "--to", "Palermo", "--fail", "Rome", "Palermo")
    assert shown.flows()["Palermo"] == (flow["flow"],) * 2 == (0, 0)
    assert "Palermo gets a flow of 1 with this link, but 0 without it" in shown.text("#reason")
    assert "Within the promise" in shown.text("#status")
    shown.fail_edge(0)
    assert "Beyond the promise" in shown.text("#status")
    shown.click_edge(to_palermo)
    assert shown.edges("failed") == [0]


def test_parallel_edges_lie_apart_and_fail_one_by_one(report, tmp_path):
    (tmp_path / "graph.csv").write_text("from,to,units\na,b,1\na,b,2\nb,a,8\na,b,4\n")
    shown = report("graph.csv", "-s", "a", "--capacity", "units", "--flow", 7)
    middles = [shown.middle(edge) for edge in range(4)]
    assert all(math.dist(middles[a], middles[b]) > 8 for a in range(4) for b in range(a))
    for edge, left in enumerate([6, 5, 7, 3]):
        shown.click_edge(edge)
        assert (shown.edges("failed"), shown.flows()["b"]) == ([edge], (left, left))
        shown.click_edge(edge)


def test_the_keyboard_reaches_a_failure_and_keeps_its_place(report):
    shown = report(BACKBONE, *PROMISE)
    keys = shown.page.keyboard
    keys.press("/")
    keys.type("palerm")
    assert shown.flows() == {"Palermo": (1, 1)}
    keys.press("Enter")
    for _ in range(6):
        keys.press("Tab")
        if shown.text(":focus") == "Fail":
            break
    keys.press("Space")
    assert shown.flows() == {"Palermo": (0, 0)}
    keys.press("Space")
    assert shown.flows() == {"Palermo": (1, 1)}

    view = shown.page.locator("#map > svg")
    whole = view.get_attribute("viewBox")
    shown.page.press("#map", "+")
    assert view.get_attribute("viewBox") != whole
    keys.press("0")
    assert view.get_attribute("viewBox") == whole


def test_names_stay_text(report, tmp_path):
    names = [
        "</script><b>x",
        "<!--<script>",
        "<img src=x onerror=f()>",
        "\"quoted\" & 'so'",
        "a {{data}}",
        "&lt]]>",
        "תל אביב",
        "\u202edesrever",
        "a\u2028b",
        "__proto__",
    ]
    with open(tmp_path / "<b>&.csv", "w", newline="", encoding="utf-8") as file:
        rows = [[names[0], name, name] for name in names[1:]]
        csv.writer(file).writerows([["from", "to", "<i>duct"], *rows])
    shown = report("<b>&.csv", "-s", names[0], "--risk-groups", "<i>duct")
    assert shown.page.locator("#map .name").all_text_contents() == names
    assert shown.flows() == dict.fromkeys(names[1:], (1, 1))
    assert shown.page.locator("#groups .chip").all_text_contents() == names[1:]
    for edge, name in enumerate(names[1:]):
        shown.click_edge(edge)
        assert name in shown.page.locator("#reason bdi").all_text_contents()
    assert shown.page.locator("b, i, img").count() == 0
    assert shown.page.locator("script").count() == 2
    assert shown.page.title().startswith("<b>&.csv")


def test_targets_and_a_lone_source(report, tmp_path):
    shown = report(BACKBONE, *PROMISE, "--target", "Oslo")
    assert shown.flows()["Oslo"] == (2, 2)
    assert shown.flows()["Palermo"] == (1, 0)
    shown.fail_edge(shown.edges("kept")[0])
    assert "Every target gets as much" in shown.text("#status")

    (tmp_path / "loop.txt").write_text("a a\n")
    assert "1 loop" in report("loop.txt", "-s", "a").text("figcaption")


def test_a_huge_graph_gives_a_small_page(report, tmp_path):
    edges = (f"{node // part} {node}\n" for node in range(1, 50_000) for part in (2, 3, 5))
    (tmp_path / "graph.txt").write_text("".join(edges))
    shown = report("graph.txt", "-s", 0)
    assert (tmp_path / "report.html").stat().st_size < 300_000
    assert "too large" in shown.text("#status")
    shown.open_edge(shown.edges("kept")[0])
    assert shown.text("#reason").startswith("Kept")


def test_the_file_is_the_same_for_any_threads_and_replaces_no_other(ftflow, tmp_path):
    (tmp_path / "graph.graphml").write_bytes(BACKBONE.read_bytes())
    command = ["sparsify", "graph.graphml", *PROMISE]
    for threads in 1, 3:
        ftflow(*command, "--threads", threads, "--report", f"{threads}.html")
    assert (tmp_path / "1.html").read_bytes() == (tmp_path / "3.html").read_bytes()
    for refused in [
        ["--report", "./graph.graphml"],
        ["--report", "./kept", "-o", "kept"],
        ["--report", "kept.csv"],
        ["-o", "report.html"],
        ["--report", "missing/report.html"],
        ["--report", "-"],
    ]:
        assert "--report" in ftflow(*command, *refused, status=2)
    assert sorted(os.listdir(tmp_path)) == ["1.html", "3.html", "graph.graphml"]
    assert (tmp_path / "graph.graphml").read_bytes() == BACKBONE.read_bytes()


@pytest.mark.skipif("FTFLOW_DATA" not in os.environ, reason="FTFLOW_DATA is not set")
@pytest.mark.parametrize(
    ("name", "source"),
    [("Geant2012.graphml", "DE"), ("Cogentco.gml", "Paris"), ("wiki-Vote.txt.gz", "2565")],
)
def test_real_networks_against_query(name, source, report, ftflow):
    graph = Path(os.environ["FTFLOW_DATA"]).resolve() / "graphs" / name
    asked = ["-s", source, "--flow", 2]
    shown = report(graph, *asked, kept=name)
    shown.page.locator("#exposed-table .chip").first.click()
    ends = shown.page.locator("#faults bdi").all_text_contents()
    for node, flows in list(shown.flows().items())[:4]:
        query = [*asked, "--to", node, "--fail", *ends]
        assert flows == tuple(ftflow("query", it, *query)["flow"] for it in (graph, name))
