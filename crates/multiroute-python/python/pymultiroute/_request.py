"""From the caller's objects and keywords to a job whose network is read.

What is not a file becomes a text in memory. So there is one reader, with one set of conventions and
messages, for the command and for the package.
"""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from . import _arguments, _csv, _native, _node_link
from ._changes import Change, Changes
from ._frames import frame_of, is_table
from ._names import FileNames, Names
from ._origin import Origin
from ._rows import has_keys, rows
from ._texts import Places, Text, placed
from ._values import is_file, is_graph, text

Contents = list[tuple[str, bytes]]

DETAILS = ("nodes", "risks", "modules")
"""The keywords that may bring a table which is read with the links."""

# Without these keywords, bare pairs of known nodes are no more than `pair` many times over.
_NEED_TABLE = {"pair", "pair_ends", "demand", "pair_routes", "max_hops", "max_metric", "where"}


class Request(NamedTuple):
    """A network with its settings, apart from the content of its texts."""

    title: str
    objects: Changes
    """The caller's nodes and edges."""
    words: Mapping[str, list[str]]
    places: Mapping[str, Places]
    warnings: tuple[str, ...] = ()
    """Those about the objects, which the reader cannot give."""
    risks: Change | None = None
    changes: tuple[Change, ...] = ()

    def given(self, pairs: object, options: dict[str, Any]) -> tuple[Request, Contents]:
        """The request with these pairs and keywords in the place of its own, and their texts."""
        names, risks, texts = self.objects.names, self.risks, {}
        words = dict(self.words)
        if is_file(pairs):
            options["pairs"] = pairs
        elif _NEED_TABLE.isdisjoint([*words, *options]) and (bare := names.of_pairs(pairs)):
            words["pair"] = bare
        elif pairs is not None:
            texts["pairs"], ends = _csv.of_pairs(pairs, options.get("pair_ends"), names)
            options["pair_ends"] = ends
        if isinstance(options.get("risks"), Mapping):
            risks, options["risks"] = self.objects.risks(options["risks"]), "none"
        elif "risks" in options:
            risks = None
        for keyword in DETAILS:
            if keyword in options and is_table(options[keyword]):
                texts[keyword] = _csv.of_details(options.pop(keyword), names)
        for keyword, value in options.items():
            words[keyword] = _arguments.words(keyword, value, names)
        request = self._replace(words=words, risks=risks)
        return request.holding(texts) if texts else (request, [])

    def holding(self, texts: Mapping[str, Text]) -> tuple[Request, Contents]:
        """The request with these texts for their keywords."""
        words, places, contents = dict(self.words), dict(self.places), []
        for keyword, own in texts.items():
            path = _native.in_memory(keyword)
            words[keyword], places[keyword] = [path], own.places
            contents.append((path, own.content))
        return self._replace(words=words, places=places), contents

    def job(
        self, reader: _native.Reader, question: str, more: Contents | None, anew: bool = False
    ) -> _native.Job:
        """Read the network as the question needs it."""
        changes = [self.risks, *self.changes] if self.risks else self.changes
        document = json.dumps(changes) if changes else "[]"
        try:
            job = reader.job(question, list(self.words.items()), document, more, anew)
        except ValueError as error:
            raise placed(error, self.places) from None
        edges = self.objects.origin.edges
        if edges is not None and job.listed != len(edges):
            raise ValueError(
                f"only {job.listed} of the {len(edges)} rows name a link\n"
                "help: drop the rows that lack an end or repeat the headings"
            )
        return job


def of(
    question: str, network: object, pairs: object, options: dict[str, Any]
) -> tuple[Request, Contents]:
    """The request about a network that has not been read, and the texts for its reader."""
    if is_file(network):
        words = {"network": [os.fspath(network)]}
        objects = Changes(FileNames(), Origin(), has_arcs=False)
        return Request(text(Path(network).name), objects, words, {}).given(pairs, options)
    title, names, index, has_arcs, warnings = type(network).__name__, Names(), None, False, []
    if is_graph(network):
        links, title = _node_link.of_graph(network, names), text(network.name or title)
        has_arcs = network.is_directed()
        if has_arcs and not options.get("duplex"):
            options.setdefault("directed", True)
    elif is_table(network):
        frame = frame_of(network).without_empty_rows()
        links, options["ends"] = _csv.of_links(frame, options.get("ends"), names)
        index = None if frame.pandas is None else frame.pandas.index
        if index is not None and not index.is_unique:
            warnings.append(
                "the DataFrame's index repeats labels, so a result cannot tell those rows apart; "
                "reset_index() gives each its own"
            )
    else:
        listed = list(rows(network, "links", "capacity"))
        links = _node_link.of_rows(listed, names)
        if "capacity" not in options and has_keys(listed):
            warnings += _doubt_keys(question)
    objects = Changes(names, Origin(names.nodes, links.places.items, index), has_arcs)
    request = Request(title, objects, {}, {}, (*warnings, *names.doubts()))
    request, own = request.holding({"network": links})
    request, more = request.given(pairs, options)
    return request, own + more


def _doubt_keys(question: str) -> list[str]:
    """Links without capacity can be meant only where they are to be built, or merely routed on."""
    cause = "the third item of each link looks like a multigraph's key, and is read as its capacity"
    advice = 'give the graph itself, or capacity="capacity" if they are capacities'
    if question in ("network", "info", "routes", "upgrade"):
        return [f"{cause} ({advice})"]
    raise ValueError(f"{cause}\nhelp: {advice}")
