"""Water and power networks are read as wntr and matpowercaseframes read them.

Those two need not be installed. With FTFLOW_DATA, published networks are compared too.
"""

import gzip
import math
import os
from pathlib import Path

import ftflow
import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
FOLDERS = [EXAMPLES, *([Path(data) / "field"] if (data := os.environ.get("FTFLOW_DATA")) else [])]


def files(extension):
    found = [path for folder in FOLDERS for path in folder.iterdir() if extension in path.suffixes]
    return pytest.mark.parametrize("path", sorted(found), ids=lambda path: path.name)


def unpacked(path, folder):
    if path.suffix != ".gz":
        return str(path)
    (folder / path.stem).write_bytes(gzip.decompress(path.read_bytes()))
    return str(folder / path.stem)


def default_sources(graph):
    return {graph.nodes[position] for position in graph._core.sources()}


@files(".inp")
def test_epanet_agrees_with_wntr(path, tmp_path):
    model = pytest.importorskip("wntr").network.WaterNetworkModel(unpacked(path, tmp_path))
    graph = ftflow.read(path)
    assert sorted(graph.nodes) == sorted(model.node_name_list)
    assert default_sources(graph) == {*model.reservoir_name_list, *model.tank_name_list}
    table = graph.to_pandas()
    assert sorted(table["id"]) == sorted(model.link_name_list)
    for row in table.itertuples():
        link = model.get_link(row.id)
        assert (row.source, row.target) == (link.start_node_name, link.end_node_name)
        assert (row.status == "closed") == (link.initial_status.name == "Closed")
        regulates = getattr(link, "valve_type", None) in ("PRV", "PSV")
        one_way = link.link_type == "Pump" or getattr(link, "check_valve", False) or regulates
        assert (row.Type == "Directed") == one_way


@files(".m")
def test_matpower_agrees_with_matpowercaseframes(path, tmp_path):
    case = pytest.importorskip("matpowercaseframes").CaseFrames(unpacked(path, tmp_path))
    graph = ftflow.read(path)
    assert graph.nodes == [str(int(bus)) for bus in case.bus["BUS_I"]]
    branches = case.branch[case.branch["BR_STATUS"] > 0]
    ends = branches[["F_BUS", "T_BUS"]].astype(int).astype(str)
    assert graph.edges == list(ends.itertuples(index=False, name=None))
    ratings = [rating or math.inf for rating in branches["RATE_A"]]
    assert list(map(float, graph.to_pandas()["rateA"])) == ratings
    generators = case.gen[case.gen["GEN_STATUS"] > 0]
    assert default_sources(graph) == {str(int(bus)) for bus in generators["GEN_BUS"]}
