"""The parts of results, in the caller's own nodes and edges."""

from typing import Any, NamedTuple


class Bundle(NamedTuple):
    """Disjoint paths between the ends of one pair."""

    pair: tuple[Any, Any]
    amount: float
    """What each path carries."""
    paths: list[list[Any]]
    """The nodes along each path."""
    edges: list[list[Any]]
    """The edges along each path."""


class OrderLine(NamedTuple):
    """What an upgrade orders for one edge."""

    edge: Any
    modules: list[tuple[int, float, float]]
    """The count, the size and the price of one, for each kind of module on offer that it gets."""
    built: bool
    price: float


class WeakPoint(NamedTuple):
    """Edges, nodes and risk groups whose joint failure disconnects a pair."""

    pair: tuple[Any, Any]
    edges: list[Any]
    nodes: list[Any]
    risks: list[str]


class Failures(NamedTuple):
    """Edges, nodes and risk groups that fail together."""

    edges: list[Any]
    nodes: list[Any]
    risks: list[str]
    value: float
    """The demand that they leave with too few routes."""


class OverLimit(NamedTuple):
    """The routes that a pair which is set aside would have without its limits."""

    pair: tuple[Any, Any]
    paths: list[list[Any]]
    """The nodes along each path."""
    edges: list[list[Any]]
    """The edges along each path."""


class Fallback(NamedTuple):
    """Routes that are as disjoint as could be found, for a pair that is set aside."""

    pair: tuple[Any, Any]
    paths: list[list[Any]]
    """The nodes along each path."""
    edges: list[list[Any]]
    """The edges along each path."""
    shared_edges: list[Any]
    shared_nodes: list[Any]
    shared_risks: list[str]
    repeated_uses: int
    """How many routes touch each thing that is shared, less one, in total."""
    bound: float | None
    """Unless None, no routes have fewer repeated uses, and none with as few have less metric."""


class Inequality(NamedTuple):
    """One step from the flow to the cut: the claim that `left <= right`."""

    name: str
    left: float
    right: float
    holds: bool
