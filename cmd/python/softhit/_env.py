"""A scenario as an environment for reinforcement learning."""

from __future__ import annotations

import operator
import weakref
from typing import TYPE_CHECKING, Any, Optional, Union

from ._child import Child, Error, Message, Refused
from ._observer import EMPTY, ArrayObserver, Observation, Observer, Shape
from ._problem import Problem, Source, as_lists
from ._run import Path, Results, Settings, command, take_results

try:
    import gymnasium
    HAS_GYMNASIUM = True
except ImportError:
    HAS_GYMNASIUM = False

if TYPE_CHECKING or not HAS_GYMNASIUM:
    class Base:
        def reset(self, *, seed: Optional[int] = None) -> object:
            return None
else:
    Base = gymnasium.Env

MAX_ARRAY = 1 << 26  # cells times contents


class Env(Base):
    """Adds the scheme `agent` to a scenario, and lets the caller run its caches step by step.

    `period` is a time, such as "1h" or 3600, or "miss". Observations are numpy arrays if `arrays` is true, as it
    is by default where Gymnasium is installed; the environment then has spaces. docs/python.md has the details.
    """

    def __init__(
        self, scenario: Path = "default", *, period: Union[str, float] = "1h", set: Settings = None,
        workers: int = 0, arrays: bool = HAS_GYMNASIUM, render_mode: None = None,
    ) -> None:
        self.results: Optional[Results] = None
        self._open = {**command("open", scenario, set, workers), "period": str(period)}
        self._each_miss, self._arrays = period == "miss", arrays
        self._shape: Optional[Shape] = None
        self._problem: Optional[Problem] = None
        self._source: Optional[Source] = None
        self._observer: Optional[Observer] = None  # None outside an episode
        self._next_replication = 0
        self._child = self._start()

    def _start(self) -> Child:
        child = Child()
        try:
            child.send(self._open)
            self._take_shape(child.receive("shape"))
        except BaseException:
            child.close()
            raise
        return child

    def _take_shape(self, message: Message) -> Shape:
        shape = Shape(message["cells"], message["slots"], message["contents"])
        if self._arrays and shape.cells * shape.contents > MAX_ARRAY:
            raise Error(f"{shape.cells} cells times {shape.contents} contents are too many for an array; "
                        "pass arrays=False.")
        if shape != self._shape and self._arrays and HAS_GYMNASIUM:
            self._set_spaces(shape)
        self._shape = shape
        return shape

    def _set_spaces(self, shape: Shape) -> None:
        import numpy
        spaces, size = gymnasium.spaces, (shape.cells, shape.slots)

        def placements() -> Any:
            return spaces.MultiDiscrete(numpy.full(size, shape.contents + 1), start=numpy.full(size, EMPTY))

        parts = {
            "time": spaces.Box(0, 1e12, (), numpy.float64),
            "held": placements(),
            "requests": spaces.Box(0, 2**31 - 2, (shape.cells, shape.contents), numpy.int32),
        }
        if self._each_miss:
            parts.update(
                cell=spaces.Discrete(shape.cells), content=spaces.Discrete(shape.contents),
                number=spaces.Box(0, 2**53, (), numpy.int64),
                last_use=spaces.Box(EMPTY, 2**53, (shape.slots,), numpy.int64),
            )
        self.observation_space = spaces.Dict(parts)
        self.action_space = spaces.Discrete(shape.slots + 1) if self._each_miss else placements()

    @property
    def problem(self) -> Problem:
        """What a built-in planner knows at the start of the episode."""
        if self._problem is None:
            raise Error("There is no problem before reset() or after close().")
        return self._problem

    def reset(self, *, seed: Optional[int] = None, options: object = None) -> tuple[Observation, dict[str, Any]]:
        """Starts replication `seed`, or without one the next, with empty caches."""
        replication = self._next_replication if seed is None else operator.index(seed)
        if not 0 <= replication < 2**63:
            raise Error(f"The seed is {replication}: it is a replication, from 0 to 2**63 - 1.")
        super().reset(seed=None if seed is None else replication)
        self._end_episode()
        self.results, self._next_replication = None, replication + 1
        if not self._child.running:
            self._child.close()
            self._child = self._start()
        self._child.send({"type": "reset", "replication": replication})
        shape = self._take_shape(self._child.receive("shape"))
        self._source = Source(self._child)
        self._problem = Problem(self._source, self._child.receive("problem"))
        self._observer = (ArrayObserver if self._arrays else Observer)(shape, self._each_miss)
        observation, _, done, _, _ = self._next_step(self._observer)
        if done:
            raise Error(f"Replication {replication} has no step, since no request is made in range of a cell.")
        return observation, {"replication": replication}

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Takes a placement, or with period="miss" a slot; None changes nothing. A refused action may be mended."""
        if self._observer is None:
            raise Error("No episode is under way; call reset().")
        self._child.send(self._slot(action) if self._each_miss else self._placement(action))
        return self._next_step(self._observer)

    def _next_step(self, observer: Observer) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        try:
            step = self._child.receive("step", "results")
        except Refused:
            raise
        except BaseException:
            self._observer = None
            raise
        if done := step["type"] == "results":
            self.results, self._observer = take_results(self._child, step), None
            step = self._child.receive("step")
        info = {"measured_reward": float(step["measured_reward"])}
        return observer.observe(step), float(step["reward"]), done, False, info

    def _slot(self, action: Any) -> Message:
        try:
            slot = EMPTY if action is None else operator.index(action)
        except TypeError:
            raise Error(f'With period="miss", an action is the number of a slot or None, not {action!r:.80}.') from None
        assert self._shape is not None
        return {"type": "action"} if slot in (EMPTY, self._shape.slots) else {"type": "action", "slot": slot}

    def _placement(self, action: Any) -> Message:
        if action is None:
            return {"type": "action"}
        assert self._shape is not None
        cells = [[content for content in dict.fromkeys(held) if content != EMPTY] for held in as_lists(action)]
        # Every member of the action space must be a placement, though sizes or capacities differ.
        trim = getattr(action, "shape", None) == (self._shape.cells, self._shape.slots)
        return {"type": "action", "placement": cells, "trim": trim}

    def _end_episode(self) -> None:
        kept = weakref.ref(self._problem) if self._problem else None
        self._problem = self._observer = None
        if self._source is not None and kept is not None:
            self._source.detach(keep=kept() is not None)

    def close(self) -> None:
        """Ends the softhit process. A later reset starts another."""
        try:
            self._end_episode()
        finally:
            self._child.close()

    def __enter__(self) -> Env:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
