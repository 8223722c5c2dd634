"""The flows on the page are those of `ftflow query`, under every model."""

import csv
import random
import re

import pytest

HEADINGS = ["from", "to", "type", "units", "duct", "row"]
UNITS = ["--capacity", "units"]
DUCTS = ["--risk-groups", "duct"]

# The options that `query` shares, the sources, the flow, and the scale of the capacities.
MODELS = {
    "plain": ([], ["n0"], 3, 1),
    "capacities": (UNITS, ["n0"], 9, 1),
    "sources": (UNITS, ["n0", "n1"], 12, 1),
    "huge": (UNITS, ["n0"], 2**62 + 1, 2**58 + 1),
    "disjoint": (["--disjoint", "nodes"], ["n0", "n1"], 3, 1),
    "disjoint capacities": ([*UNITS, "--disjoint", "nodes"], ["n0"], 4, 1),
    "nodes": ([*UNITS, "--failure", "node"], ["n0"], 7, 1),
    "groups": ([*UNITS, *DUCTS], ["n0"], 7, 1),
    "units": ([*UNITS, "--failure", "unit"], ["n0"], 9, 1),
}


def write(path, rows):
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows([HEADINGS, *rows])


def multigraph(rng, scale):
    """One-way edges and links on eight nodes, some of them parallel."""
    pairs = [(0, 2), (0, 3), (0, 3), (0, 4), (1, 5), (1, 6), (2, 7), (3, 1)]
    pairs += [rng.sample(range(8), 2) for _ in range(20)]
    kinds, ducts = ["Directed", "Undirected"], ["", "", "east", "west", "east;west"]
    return [
        [f"n{a}", f"n{b}", rng.choice(kinds), scale * rng.randint(1, 5), rng.choice(ducts), row]
        for row, (a, b) in enumerate(pairs)
    ]


@pytest.mark.parametrize("model", MODELS)
def test_flows_equal_query(model, report, ftflow, tmp_path):
    options, sources, flow, scale = MODELS[model]
    rng = random.Random(model)
    rows = multigraph(rng, scale)
    write(tmp_path / "graph.csv", rows)
    asked = [*options, "--flow", flow, *(word for it in sources for word in ("-s", it))]
    shown = report("graph.csv", *asked)
    with open(tmp_path / "kept.csv") as file:
        kept = [int(row["row"]) for row in csv.DictReader(file)]
    assert shown.edges("kept") == kept
    units = [row[3] for row in rows]
    others = []

    def compare():
        # Rows of no capacity stay, so that both files name every node and group.
        for name, present in ("whole.csv", range(len(rows))), ("part.csv", kept):
            left = [units[at] if at in present else 0 for at in range(len(rows))]
            left = left if "units" in options else [min(1, it) for it in left]
            write(tmp_path / name, [[*it[:3], left[it[5]], *it[4:]] for it in rows])
        query = [*asked, *others, *([] if "units" in options else UNITS)]
        expected = {
            node: tuple(
                ftflow("query", name, *query, "--to", node)["flow"]
                for name in ("whole.csv", "part.csv")
            )
            for node in (f"n{at}" for at in range(8))
            if node not in sources and node not in others
        }
        assert shown.flows() == expected
        return expected

    intact = compare()
    for edge in [1, 0, *rng.sample([it for it in kept if it > 1], 3)]:
        shown.fail_edge(edge)
        units[edge] = units[edge] - 1 if model == "units" else 0
        compare()
    if model == "units":
        shown.open_edge(3)
        shown.page.get_by_label("Units lost").fill("99")
        shown.page.keyboard.press("Enter")
        units[3] = 0
    if model == "groups":
        shown.page.click("#groups >> text=east")
        others += ["--fail-group", "east"]
    if {"node", "nodes"} & set(options):
        shown.click_node("n3")
        others += ["--fail-node", "n3"]
    assert compare() != intact
    shown.page.click("text=Restore all")
    assert shown.flows() == intact


@pytest.mark.parametrize("model", MODELS)
def test_replays_show_what_reasons_say(model, report, tmp_path):
    options, sources, flow, scale = MODELS[model]
    write(tmp_path / "graph.csv", multigraph(random.Random(model), scale))
    asked = [*options, "--flow", flow, *(word for it in sources for word in ("-s", it))]
    shown = report("graph.csv", *asked, "--minimal")
    for edge in shown.edges("kept")[::3]:
        shown.open_edge(edge)
        said = shown.text("#reason")
        node, *flows = re.search(r"(n\d) gets a flow of (\S+) with .* but (\S+) ", said).groups()
        shown.page.get_by_text("Replay this failure").press("Enter")
        assert shown.flows()[node] == tuple(int(it.replace(",", "")) for it in flows)
        assert "less than in the whole network" in shown.text("#status")
        assert shown.edges("left-out") == [edge]


def test_a_large_graph_shows_the_flows_of_the_whole(report, ftflow, tmp_path):
    # The second path to each node goes all the way round, far off the map.
    count = 4000
    ring = "".join(f"{node} {(node + 1) % count}\n" for node in range(count))
    (tmp_path / "ring.txt").write_text(ring)
    asked = ["ring.txt", "--undirected", "-s", 0, "--flow", 2]
    shown = report(*asked)
    assert shown.page.locator("#map .node").count() <= 100
    assert shown.page.locator("#charts .card").count() == 3
    assert set(shown.flows().values()) == {(2, 2)}
    shown.fail_edge(0)
    shown.page.fill("#search", "2000")
    flow = ftflow("query", *asked, "--to", 2000, "--fail", 0, 1)["flow"]
    assert shown.flows() == {"2000": (flow, flow)} == {"2000": (1, 1)}
