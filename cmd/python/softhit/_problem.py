"""What a planner knows."""

from __future__ import annotations

import contextlib
import math
import operator
from functools import cached_property
from typing import Any, Iterable, Optional, SupportsIndex

from ._child import Child, Error, Message

Placement = Iterable[Iterable[SupportsIndex]]
"""For each cell, the numbers of the contents that it holds."""


def as_lists(placement: Placement) -> list[list[int]]:
    """Takes any nesting of lists, sets or arrays. softhit checks the contents and capacities."""
    if isinstance(placement, dict) or not isinstance(placement, Iterable):
        raise Error(f"A placement is a list of contents for each cell, not {placement!r:.80}.")
    cells = []
    for cell, contents in enumerate(placement):
        try:
            numbers = list(map(operator.index, contents))
        except TypeError as error:
            raise Error(f"The placement has {contents!r:.80} for cell {cell}, not the numbers of contents.") from error
        if numbers and max(max(numbers), -min(numbers)) >= 1 << 31:
            raise Error(f"The placement has content {max(numbers, key=abs)} in cell {cell}, which is no content.")
        cells.append(numbers)
    return cells


class Source:
    """Fetches the tables of one problem when they are first used, for as long as softhit has it."""

    def __init__(self, child: Child) -> None:
        self._child: Optional[Child] = child
        self._rows: dict[tuple[str, Optional[int]], list[list[Any]]] = {}

    def ask(self, message: Message, answer: str) -> tuple[Child, Message]:
        if self._child is None:
            raise Error("softhit has moved on from this problem; use it before the placement or the next reset.")
        self._child.send(message)
        return self._child, self._child.receive(answer)

    def rows(self, table: str, pool: Optional[int] = None) -> list[list[Any]]:
        if (table, pool) not in self._rows:
            child, _ = self.ask({"type": "get", "table": table, "pool": pool}, "got")
            self._rows[table, pool] = child.take_table(table)[1]
        return self._rows[table, pool]

    def detach(self, keep: bool) -> None:
        """With keep, first fetches the tables of all users together, for a problem that is still referred to."""
        with contextlib.suppress(Error):
            for table in ("contents", "candidates", "cells", "relations", "sets", "users", "q") if keep else ():
                self.rows(table)
        self._child = None


class Pool:
    """Users who share their popularity and utilities. Cells, contents and users count from 0."""

    def __init__(self, source: Source, number: Optional[int]) -> None:
        self._source, self._number = source, number

    @cached_property
    def popularity(self) -> list[float]:
        """By content; it sums to 1."""
        return [row[1] for row in self._source.rows("contents", self._number)]

    @cached_property
    def relations(self) -> list[tuple[int, int, float]]:
        """(requested, offered, utility)."""
        return [(k, n, u) for k, n, u in self._source.rows("relations", self._number)]

    @cached_property
    def sets(self) -> list[tuple[tuple[int, ...], float]]:
        """(cells, share): the share of all requests that are made with just these cells in reach."""
        return [(tuple(cells), share) for cells, share in self._source.rows("sets", self._number)]

    @cached_property
    def q(self) -> list[tuple[int, int, float]]:
        """(user, cell, q), where q is above 0. One user may stand for several."""
        return [(i, j, q) for i, j, q in self._source.rows("q", self._number)]

    @cached_property
    def weights(self) -> list[float]:
        """By user of q: its share of all requests."""
        return [row[0] for row in self._source.rows("users", self._number)]


class Problem(Pool):
    """What a built-in planner of the scheme would know. As a Pool it is all users, with their mean utilities.

    Where a request table makes the catalog, the lists by content end at the last one that has been asked for.
    """

    def __init__(self, source: Source, heading: Message) -> None:
        super().__init__(source, None)
        self.scheme: str = heading["scheme"]
        self.point: int = heading["point"]
        self.replication: int = heading["replication"]
        self.seed: int = heading["seed"]
        self.capacities: list[Any] = heading["capacities"]  # int if sizes are equal, and else float
        self.pools = [Pool(source, number) for number in range(heading["pools"])]

    @cached_property
    def sizes(self) -> list[float]:
        """By content, in the unit of the capacities; all 1 if they are equal."""
        return [row[2] for row in self._source.rows("contents")]

    @cached_property
    def ids(self) -> list[str]:
        """By content, as the input and result files have them."""
        return [row[0] for row in self._source.rows("contents")]

    @cached_property
    def candidates(self) -> list[int]:
        """The contents that the planner knows of, in the order in which built-in policies break ties."""
        return [row[0] for row in self._source.rows("candidates")]

    @cached_property
    def cells(self) -> list[tuple[float, ...]]:
        """(x, y, range), in metres; NaN for the cells of a table of contacts."""
        return [tuple(math.nan if x is None else x for x in row) for row in self._source.rows("cells")]

    def value(self, placement: Placement) -> float:
        """The mean satisfaction that the planner expects of a placement, which may be over capacity."""
        _, answer = self._source.ask({"type": "value", "placement": as_lists(placement)}, "value")
        return math.nan if answer["value"] is None else float(answer["value"])
