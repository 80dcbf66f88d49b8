"""The keywords of each function. Each is a flag of the command, and None leaves it out."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

File: TypeAlias = "str | PathLike[str]"
Rows: TypeAlias = "Iterable[Sequence[Any]] | Mapping[Any, Any] | pd.Series[Any]"
Network: TypeAlias = "nx.Graph[Any] | pd.DataFrame | File | Rows"
Pairs: TypeAlias = "pd.DataFrame | File | Rows"
Nodes: TypeAlias = "Hashable | list[Any] | set[Any]"


class InfoOptions(TypedDict, total=False):
    """What every function takes that reads a network."""

    pair: tuple[Hashable, Hashable] | None
    source: Nodes | None
    all_pairs: bool | None
    top: int | None
    pair_ends: tuple[Hashable, Hashable] | None
    demand: str | None
    fold_spurs: bool | None

    directed: bool | None
    duplex: bool | None
    disjoint: Literal["links", "nodes"] | None
    no_transit: Nodes | None
    zones: bool | None
    pair_routes: str | None
    metric: str | None
    max_hops: int | str | None
    max_metric: float | str | None
    risks: File | pd.DataFrame | None
    literal_risks: bool | None

    ends: tuple[Hashable, Hashable] | None
    where: Mapping[str, Any] | None
    nodes: File | pd.DataFrame | None
    sheet: str | Sequence[str] | None
    capacity: str | None
    default_capacity: float | None
    arcs: Literal["merge", "keep"] | None
    format: str | None

    routes: int | None
    time_limit: float | None
    threads: int | None
    quiet: bool | None


class SolveOptions(InfoOptions, total=False):
    """What every question takes."""

    strict: bool | None
    gap: float | None
    seed: int | None
    unsplit: bool | None


class RoutesOptions(SolveOptions, total=False):
    """What `routes` takes."""

    fallback: bool | None


class FlowOptions(SolveOptions, total=False):
    """What `flow` takes."""

    concurrent: bool | None
    capped: bool | None
    effort: float | None


class UpgradeOptions(SolveOptions, total=False):
    """What `upgrade` takes."""

    growth: float | None
    module: float | None
    price: str | None
    modules: File | pd.DataFrame | None
    setup: str | None
    effort: float | None


class CutOptions(SolveOptions, total=False):
    """What every question takes that finds a cut."""

    method: Literal["best", "paper", "exact"] | None
    effort: float | None
    trace: bool | None


class WorstOptions(CutOptions, total=False):
    """What `worst` takes."""

    links: int | None
    budget: float | None
    failures: int | None
    fail: str | Sequence[Literal["links", "nodes", "risks"]] | None
    rank: int | None


KEYWORDS: dict[str, frozenset[str]] = {
    "info": InfoOptions.__optional_keys__,
    "routes": RoutesOptions.__optional_keys__,
    "flow": FlowOptions.__optional_keys__,
    "upgrade": UpgradeOptions.__optional_keys__,
    "cut": CutOptions.__optional_keys__,
    "sparsest": CutOptions.__optional_keys__,
    "worst": WorstOptions.__optional_keys__,
    "duality": CutOptions.__optional_keys__,
}
