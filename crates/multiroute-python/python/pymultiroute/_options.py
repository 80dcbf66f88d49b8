"""The keywords of each function: their types, what they mean and their defaults.

Each is a flag of the command, and None leaves it out. Type checkers read these classes, and
`_signatures` makes the signatures and the docstrings from them.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Annotated, Any, Literal, NamedTuple, TypedDict

from ._types import File, Nodes, Table


class Doc(NamedTuple):
    """What a keyword means, and its value if it is left out."""

    text: str
    default: object = None


Switch = bool | None
Name = str | None
Two = tuple[Hashable, Hashable] | None


class NetworkOptions(TypedDict, total=False):
    """How a network is read, its pairs and its rules."""

    pair: Annotated[Two, Doc("Take this pair.")]
    source: Annotated[Nodes | None, Doc("Pair this node, or each of these, with every other.")]
    all_pairs: Annotated[Switch, Doc("Pair every two nodes.", False)]
    top: Annotated[int | None, Doc("Keep so many of the largest demands.")]
    pair_ends: Annotated[Two, Doc("The columns of the pairs that hold the two ends.")]
    demand: Annotated[Name, Doc("The column of the pairs that holds the demands.")]
    fold_spurs: Annotated[Switch, Doc("Move pairs out of dead ends, to the rest.", False)]

    directed: Annotated[
        Switch, Doc("Rows are arcs, and a lone arc is one-way. True for a DiGraph by default.")
    ]
    duplex: Annotated[Switch, Doc("Each link has its capacity in both directions.", False)]
    disjoint: Annotated[
        Literal["links", "nodes"] | None,
        Doc("What a pair's routes must not share: links, unless the file says otherwise."),
    ]
    no_transit: Annotated[Nodes | None, Doc("No route may pass through this node, or these.")]
    zones: Annotated[Switch, Doc("No route may pass through the file's zones.", False)]
    pair_routes: Annotated[Name, Doc("The column with each pair's own number of routes.")]
    metric: Annotated[
        Name, Doc('The attribute with what a unit of traffic costs on a link, or "distance".')
    ]
    max_hops: Annotated[
        int | str | None, Doc('The most links on a route: a number, a column of pairs, or "none".')
    ]
    max_metric: Annotated[float | str | None, Doc("The most metric of a route, in the same way.")]
    risks: Annotated[
        File | Table | Mapping[Any, Iterable[Any]] | None,
        Doc('Groups that fail together: an attribute, a table, {name: edges and nodes} or "none".'),
    ]
    literal_risks: Annotated[
        Switch, Doc("Take the names of groups as written, with only ; between them.", False)
    ]

    ends: Annotated[Two, Doc("The columns that hold the two ends of the links.")]
    where: Annotated[
        Mapping[str, Any] | None, Doc("Keep only the rows with these values, or lists of values.")
    ]
    nodes: Annotated[File | Table | None, Doc("Take labels and coordinates from this table.")]
    sheet: Annotated[
        str | Sequence[str] | None, Doc("The sheet with the links, and that with the demands.")
    ]
    capacity: Annotated[Name, Doc('The attribute with the capacities, or "unit" for 1 each.')]
    default_capacity: Annotated[float | None, Doc("The capacity of links that have none.")]
    arcs: Annotated[
        Literal["merge", "keep"] | None, Doc("Whether opposite arcs are one link or two.")
    ]
    format: Annotated[Name, Doc("The format of a file, if it cannot be told.")]


class InfoOptions(NetworkOptions, total=False):
    """What every function takes that reads a network."""

    routes: Annotated[int | None, Doc("How many disjoint routes each pair needs.", 2)]
    time_limit: Annotated[float | None, Doc("Return the best answer after so many seconds.")]
    threads: Annotated[int | None, Doc("How many threads to use: one for each core by default.")]
    quiet: Annotated[Switch, Doc("Show no progress.", False)]


class SolveOptions(InfoOptions, total=False):
    """What every question takes."""

    strict: Annotated[Switch, Doc("Keep pairs with too few routes, not set them aside.", False)]
    gap: Annotated[float | None, Doc("Stop the linear program at this relative gap.")]
    seed: Annotated[int | None, Doc("Seed the search, and the layout of pictures.", 0)]
    unsplit: Annotated[
        Switch, Doc("Put each demand whole on one bundle, in a capped flow or an upgrade.", False)
    ]


class RoutesOptions(SolveOptions, total=False):
    """What `routes` takes."""

    fallback: Annotated[
        Switch, Doc("Give a pair that lacks its routes some that share little.", False)
    ]


class SearchOptions(SolveOptions, total=False):
    """What the questions take that may search."""

    effort: Annotated[float | None, Doc("Multiply the work spent on the search.", 1.0)]


class FlowOptions(SearchOptions, total=False):
    """What `flow` takes."""

    concurrent: Annotated[Switch, Doc("Find the factor by which all demands can grow.", False)]
    capped: Annotated[Switch, Doc("Give no pair more than its demand.", False)]


class UpgradeOptions(SearchOptions, total=False):
    """What `upgrade` takes."""

    growth: Annotated[float | None, Doc("Multiply every demand by this first.", 1.0)]
    module: Annotated[float | None, Doc("Buy capacity in whole multiples of this.")]
    price: Annotated[Name, Doc("The attribute with the price of a unit: by default the metric.")]
    modules: Annotated[
        File | Table | None,
        Doc('Buy whole modules: a table with size, and price or price_per_metric, or "own".'),
    ]
    setup: Annotated[Name, Doc("The attribute with the cost of building a link of capacity 0.")]


class CutOptions(SearchOptions, total=False):
    """What every question takes that finds a cut."""

    method: Annotated[
        Literal["best", "paper", "exact"] | None,
        Doc('"paper" is the bare rounding, and "exact" goes on to prove the optimum.', "best"),
    ]
    trace: Annotated[Switch, Doc("Record the rounding's balls in the result.", False)]


class WorstOptions(CutOptions, total=False):
    """What `worst` takes."""

    links: Annotated[int | None, Doc("Lose at most so many links.")]
    budget: Annotated[float | None, Doc("Lose links of at most this total capacity.")]
    failures: Annotated[int | None, Doc("Let at most so many links, nodes or risk groups fail.")]
    fail: Annotated[
        str | Sequence[Literal["links", "nodes", "risks"]] | None,
        Doc("What may fail: by default whatever routes must not share."),
    ]
    rank: Annotated[int | None, Doc("Also list so many of the worst sets of failures.")]
    failures_csv: Annotated[File | None, Doc("Write the ranked sets to this file: 10 by default.")]


OPTIONS: dict[str, Any] = {
    "info": InfoOptions,
    "routes": RoutesOptions,
    "flow": FlowOptions,
    "upgrade": UpgradeOptions,
    "cut": CutOptions,
    "sparsest": CutOptions,
    "worst": WorstOptions,
    "duality": CutOptions,
}
KEYWORDS: dict[str, frozenset[str]] = {name: own.__optional_keys__ for name, own in OPTIONS.items()}
SWITCHES = frozenset(
    keyword
    for own in OPTIONS.values()
    for keyword, hint in own.__annotations__.items()
    if hint.__origin__ == Switch
)
