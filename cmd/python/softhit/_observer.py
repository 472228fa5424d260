"""Observations, kept up to date from the changes that each step brings. One that was handed out never changes."""

from __future__ import annotations

from collections import Counter, deque
from typing import Any, Dict, NamedTuple

from ._child import Message

Observation = Dict[str, Any]

EMPTY = -1
RECENT = 1000  # requests, over all cells, with a step at each miss


class Shape(NamedTuple):
    cells: int
    slots: int
    contents: int


class Observer:
    """Gives `held` as a tuple for each cell, and `requests` as a Counter for each."""

    def __init__(self, shape: Shape, each_miss: bool) -> None:
        self._shape, self._each_miss = shape, each_miss
        self._recent: deque[tuple[int, int]] = deque()
        self._held: Any = self._no_contents()
        self._requests: Any = self._count([], [])

    def observe(self, step: Message) -> Observation:
        for cell, contents in zip(step["changed"], step["held"]):
            self._held[cell] = tuple(contents)
        cells, contents = step["request_cells"], step["request_contents"]
        if not self._each_miss:
            return self._convert({"time": step["time"], "requests": self._count(cells, contents)})
        for request in zip(cells, contents):
            self._recent.append(request)
            self._add(*request, 1)
            if len(self._recent) > RECENT:
                self._add(*self._recent.popleft(), -1)
        # The last step has no request to decide on.
        miss = step.get("miss") or {"cell": 0, "content": 0, "number": 0, "last_use": [EMPTY] * self._shape.slots}
        return self._convert({"time": step["time"], "requests": self._requests.copy(), **miss})

    def _no_contents(self) -> Any:
        return [(EMPTY,) * self._shape.slots] * self._shape.cells

    def _count(self, cells: list[int], contents: list[int]) -> Any:
        asked: list[list[int]] = [[] for _ in range(self._shape.cells)]
        for cell, content in zip(cells, contents):
            asked[cell].append(content)
        return [Counter(each) for each in asked]

    def _add(self, cell: int, content: int, change: int) -> None:
        counts: Any = Counter.__new__(Counter)  # Counter.copy would run Python code at each step
        dict.update(counts, self._requests[cell])
        if count := counts.pop(content, 0) + change:
            counts[content] = count
        self._requests[cell] = counts

    def _convert(self, observation: Observation) -> Observation:
        observation["held"] = self._held.copy()
        return observation


class ArrayObserver(Observer):
    """Gives numpy arrays."""

    def __init__(self, shape: Shape, each_miss: bool) -> None:
        import numpy
        self._numpy = numpy
        super().__init__(shape, each_miss)

    def _no_contents(self) -> Any:
        return self._numpy.full((self._shape.cells, self._shape.slots), EMPTY, "int64")

    def _count(self, cells: list[int], contents: list[int]) -> Any:
        counts = self._numpy.zeros((self._shape.cells, self._shape.contents), "int32")
        if cells:
            self._numpy.add.at(counts, (self._numpy.array(cells), self._numpy.array(contents)), 1)
        return counts

    def _add(self, cell: int, content: int, change: int) -> None:
        self._requests[cell, content] = self._requests.item(cell, content) + change

    def _convert(self, observation: Observation) -> Observation:
        array = self._numpy.array
        observation["time"] = array(observation["time"], "float64")
        if self._each_miss:
            observation["number"] = array(observation["number"], "int64")
            observation["last_use"] = array(observation["last_use"], "int64")
        return super()._convert(observation)
