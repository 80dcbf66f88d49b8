"""From the caller's objects to a job whose network is read.

What is not a file is written to one, in a folder that is gone before the solver starts. So there is
one reader, with one set of conventions and messages, for the command and for the package.
"""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from . import _arguments, _csv, _native, _node_link
from ._names import FileNames, Names
from ._origin import Origin
from ._rows import rows
from ._values import is_file, is_frame, is_graph, text


class Request(NamedTuple):
    """A job, and what is needed to return its answer in the caller's objects."""

    job: _native.Job
    title: str
    origin: Origin
    warnings: list[str]


class Folder:
    """A temporary folder, which is made when the first file is written."""

    def __init__(self) -> None:
        self.made: TemporaryDirectory[str] | None = None

    def write(self, name: str, content: str) -> str:
        """Write a file, and return its path."""
        self.made = self.made or TemporaryDirectory(prefix="multiroute-")
        path = Path(self.made.name, name)
        path.write_bytes(content.encode(errors="replace"))
        return str(path)

    def hidden(self, message: str) -> str:
        """The message with each file called by its name alone."""
        return message.replace(self.made.name + os.sep, "") if self.made else message


@contextmanager
def temporary() -> Iterator[Folder]:
    """A folder that is removed afterwards, and that no error message shows."""
    folder = Folder()
    try:
        yield folder
    except ValueError as error:
        if type(error) is ValueError:
            error.args = (folder.hidden(str(error)),)
        raise
    finally:
        if folder.made:
            folder.made.cleanup()


def read(command: str, network: object, pairs: object, given: Mapping[str, Any]) -> Request:
    """Read the network and the pairs as the command would with these keywords as its flags."""
    options = _arguments.known(command, given)
    names = FileNames() if is_file(network) else Names()
    with temporary() as folder:
        path, title, origin = _network(network, options, names, folder)
        if is_file(pairs):
            options["pairs"] = os.fspath(pairs)
        elif pairs is not None:
            table = _csv.of_pairs(pairs, options.get("pair_ends"), names)
            options.update(pairs=folder.write("pairs", table.text), pair_ends=table.ends)
        for keyword in ("nodes", "risks", "modules"):
            if is_frame(details := options.get(keyword)):
                options[keyword] = folder.write(keyword, _csv.of_details(details, names))
        job = _native.Job([command, *_arguments.flags(command, options, names), "--", path])
    warnings = job.warnings
    if origin.index is not None and not origin.index.is_unique:
        warnings.append(
            "the DataFrame's index repeats labels, so a result cannot tell those rows apart; "
            "reset_index() gives each its own"
        )
    return Request(job, title, origin.linked(job.listed), warnings)


def _network(
    network: object, options: dict[str, Any], names: Names, folder: Folder
) -> tuple[str, str, Origin]:
    """The path and the title of the network. Sets the options that its kind implies."""
    if is_file(network):
        return os.fspath(network), text(Path(network).name), Origin()
    title, index = type(network).__name__, None
    if is_frame(network):
        # The reader passes over empty rows. An index of several levels may hold the ends.
        frame = network.dropna(how="all") if network.index.nlevels == 1 else network
        content, options["ends"] = _csv.of_links(frame, options.get("ends"), names)
        edges, index = frame.index.tolist(), frame.index
    elif is_graph(network):
        links = _node_link.graph_rows(network)
        content, edges = _node_link.of_graph(network, links, names), [link.item for link in links]
        title = text(network.name or title)
        if network.is_directed() and not options.get("duplex"):
            options.setdefault("directed", True)
    else:
        links = list(rows(network, "links", "capacity"))
        content, edges = _node_link.of_rows(links, names), [link.item for link in links]
    return folder.write("network", content), title, Origin(names.nodes, edges, index)
