"""Routes, pairs and added links on the page. Its lengths are those of `ftflow query`."""

import csv
import random
import re
from pathlib import Path

import pytest

BACKBONE = Path(__file__).parents[2] / "examples" / "backbone.graphml"
NODES = [f"n{at}" for at in range(7)]
KM = ["--length", "km"]

# Sums of these are not those of their binary fractions.
LENGTHS = [0, 0.1, 0.2, 0.3, 0.7, 1.1, 1e-7, 1234.56]


def write(path, rows):
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows([["from", "to", "type", "km", "units"], *rows])


def multigraph(rng):
    pairs = [(at, (at + 1) % 7) for at in range(7)] + [rng.sample(range(7), 2) for _ in range(12)]
    kinds = ["Directed", "Undirected"]
    return [[f"n{a}", f"n{b}", rng.choice(kinds), rng.choice(LENGTHS), 1] for a, b in pairs]


def number(text):
    return None if text == "–" else float(text.replace(",", ""))


def lengths(shown):
    """By name: the lengths shown for the whole and the kept network."""
    return {row[0]: (number(row[3]), number(row[4])) for row in shown.rows()}


@pytest.mark.parametrize("owed", [["-s", "n0"], ["--all-pairs"], ["--all-pairs", "--failure=node"]])
def test_lengths_equal_query(owed, report, ftflow, tmp_path):
    rng = random.Random(str(owed))
    rows = multigraph(rng)
    write(tmp_path / "graph.csv", rows)
    shown = report("graph.csv", *owed, *KM, "--stretch", 1.5)
    kept, failed, down = shown.edges("kept"), set(), []

    def compare(source):
        # Rows of no capacity stay, so that both files name every node.
        for name, present in ("whole.csv", range(len(rows))), ("part.csv", kept):
            working = set(present) - failed
            write(tmp_path / name, [[*it[:4], int(at in working)] for at, it in enumerate(rows)])
        query = ["--capacity", "units", "--flow", 1, "--paths", *KM, "--from", source, *down]
        found = lengths(shown)
        for node in set(NODES) - {source, *down}:
            answers = [
                ftflow("query", it, *query, "--to", node) for it in ("whole.csv", "part.csv")
            ]
            assert found[node] == tuple((it["path_lengths"] or [None])[0] for it in answers)

    for step, source in enumerate(["n0"] * 3 if "-s" in owed else ["n2", "n0", "n5"]):
        if "-s" not in owed:
            shown.page.select_option("#source", label=source)
        compare(source)
        if step == 1:
            assert "Every route is within the limit" in shown.text("#status")
        if "--failure=node" in owed and not down:
            shown.click_node("n3")
            down = ["--fail-node", "n3"]
        else:
            failed.add(edge := rng.choice(sorted(set(kept) - failed)))
            shown.fail_edge(edge)


def test_a_route_exactly_at_the_limit_is_within_it(report, tmp_path):
    (tmp_path / "graph.csv").write_text("from,to,km,price\ns,a,0.1,1\na,t,0.2,1\ns,t,0.2,9\n")
    shown = report("graph.csv", "-s", "s", "-k", 0, *KM, "--stretch", 1.5, "--cost", "price")
    shown.click_node("t")
    assert "Kept: 0.3 · s → a → t" in shown.text("#route")
    assert "Whole: 0.2 · s → t" in shown.text("#route")
    assert "within the limit of 0.3" in shown.text("#route")
    assert shown.page.locator("#map .route").count() == 2


def test_a_replay_shows_the_route_that_a_link_is_kept_for(report):
    shown = report(BACKBONE, "--all-pairs", *KM, "--stretch", 1.2, "--minimal")
    replayed = 0
    for edge in shown.edges("kept")[::9]:
        shown.open_edge(edge)
        said = r"route from (\w+) to (\w+) has a length of (\S+) without .* against (\S+) "
        if found := re.search(said, shown.text("#reason")):
            source, target, *both = found.groups()
            shown.page.get_by_text("Replay this failure").press("Enter")
            assert shown.text("#flows-title").endswith(source)
            assert lengths(shown)[target][::-1] == tuple(map(number, both))
            assert "beyond the limit" in shown.text("#route")
            replayed += 1
    assert replayed


def test_each_listed_pair_has_its_own_flow(report, tmp_path):
    (tmp_path / "pairs.csv").write_text("from,to,flow\nParis,Oslo,1\nParis,Vienna,3\nRome,Oslo,2\n")
    shown = report(BACKBONE, "--pairs", "pairs.csv")
    choices = shown.page.locator("#source option").all_text_contents()
    assert choices == ["Oslo", "Paris", "Rome", "Vienna"]
    shown.page.select_option("#source", label="Paris")
    assert (shown.flows()["Oslo"], shown.flows()["Vienna"]) == ((1, 1), (3, 3))
    shown.page.select_option("#source", label="Oslo")
    assert (shown.flows()["Paris"], shown.flows()["Rome"]) == ((1, 1), (2, 2))


def test_added_links_stand_out_and_say_why(report):
    shown = report(BACKBONE, "--all-pairs", "--nearest", 3, command="augment")
    result, added = shown.result, shown.edges("added")
    assert f"{result['added']} of {result['candidates']} candidates added" in shown.text("#tiles")
    assert len(added) == result["added"] > 0
    assert len(shown.edges("kept")) == result["edges"] + result["added"]
    shown.open_edge(added[0])
    assert shown.text("#reason").startswith("Added, and needed.")
    shown.open_edge(0)
    assert shown.text("#reason").startswith("Existing.")


def test_a_huge_graph_of_pairs_shows_one_source(report, tmp_path):
    (tmp_path / "graph.txt").write_text("".join(f"{at // 3} {at}\n" for at in range(1, 31_000)))
    (tmp_path / "pairs.txt").write_text("0 5\n1 13\n")
    shown = report("graph.txt", "--pairs", "pairs.txt", "--stretch", 2, "--quick")
    shown.page.locator("#flow-table .plain").first.click()
    assert "too large" in shown.text("#status")
    assert shown.page.is_hidden("#source") and shown.page.is_hidden("#route")


def test_the_claims_are_the_commands(report, tmp_path):
    rows = "s,a,0.1234567890123,yes\ns,a,1000,no\ns,a,2000,no\n"
    (tmp_path / "graph.csv").write_text("from,to,price,owned\n" + rows)
    tiles = report("graph.csv", "-s", "s", "--cost", "price", "--keep", "owned").text("#tiles")
    assert "1,000.1234567890123 is the cost" in tiles
    assert "with the 1 edge that must stay" in tiles
    assert "lower bound" not in tiles
