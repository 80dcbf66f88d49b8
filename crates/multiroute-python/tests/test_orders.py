"""Upgrades with prices, and unsplit demands."""

import networkx as nx
import pandas as pd
import pytest

import pymultiroute as mr


def candidates():
    graph = nx.cycle_graph(3)
    nx.set_edge_attributes(graph, 0, "capacity")
    nx.set_edge_attributes(graph, 100, "build")
    return graph


def test_an_order_lists_modules_from_a_frame():
    cards = pd.DataFrame({"size": [2, 10], "price": [1, 3]})
    result = mr.upgrade(candidates(), [(0, 1, 12)], modules=cards, setup="build", unsplit=True)
    assert result.value == 312
    assert result.order[0] == mr.OrderLine((0, 1), [(1, 10, 3), (1, 2, 1)], True, 104)
    assert list(result.links["cost"]) == [104] * 3


def test_only_some_questions_have_an_order_or_unsplit_demands():
    assert not hasattr(mr.upgrade(candidates(), [(0, 1, 12)]), "order")
    with pytest.raises(ValueError, match="capped"):
        mr.cut(candidates(), [(0, 1)], unsplit=True)
