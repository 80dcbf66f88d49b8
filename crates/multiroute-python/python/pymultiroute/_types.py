"""What the functions take. The names exist at run time, where no other package is imported."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

    Graph: TypeAlias = nx.Graph[Any]
    DataFrame: TypeAlias = pd.DataFrame
    Series: TypeAlias = pd.Series[Any]
else:
    Graph = DataFrame = Series = Any


class ArrowFrame(Protocol):
    """A frame of polars, a table of pyarrow, or whatever else gives an Arrow stream."""

    def __arrow_c_stream__(self) -> object: ...


class LazyFrame(Protocol):
    """A query of polars."""

    def collect(self) -> Any:
        """Its frame."""


File: TypeAlias = str | PathLike[str]
Table: TypeAlias = DataFrame | ArrowFrame | LazyFrame
Rows: TypeAlias = Iterable[Sequence[Any]] | Mapping[Any, Any] | Series
Links: TypeAlias = Graph | Table | File | Rows
Pairs: TypeAlias = Table | File | Rows
Nodes: TypeAlias = Hashable | list[Any] | set[Any]
