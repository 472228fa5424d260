"""Whole experiments, as `softhit run` and `softhit coverage` do them."""

from __future__ import annotations

import contextlib
import json
import numbers
import os
import weakref
from dataclasses import dataclass, field
from typing import Any, Callable, Dict, Mapping, Optional, Union

from ._child import Child, Error, Message
from ._problem import Placement, Problem, Source, as_lists

Path = Union[str, "os.PathLike[str]"]
Row = Dict[str, Any]
Settings = Optional[Mapping[str, object]]


@dataclass
class Results:
    """The rows of the CSV files of these names. An empty number is None. Printing gives the command's table."""

    runs: list[Row] = field(repr=False)
    summary: list[Row] = field(repr=False)
    differences: list[Row] = field(repr=False)
    coverage: list[Row] = field(repr=False)
    caveats: list[str] = field(repr=False)
    text: str = field(repr=False)
    out: str

    def __str__(self) -> str:
        return self.text


def take_results(child: Child, message: Message) -> Results:
    def rows(name: str) -> list[Row]:
        columns, values = child.take_table(name)
        return [dict(zip(columns, row)) for row in values]

    return Results(rows("runs"), rows("summary"), rows("differences"), rows("coverage"),
                   message["caveats"], message["text"], message["out"])


def as_toml(value: object) -> str:
    if hasattr(value, "tolist"):  # numpy's arrays and scalars
        value = value.tolist()
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if isinstance(value, (bool, str)):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, numbers.Real):
        return str(value) if isinstance(value, int) else repr(float(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{as_toml(str(key))} = {as_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, (list, tuple, range)):
        return "[" + ", ".join(map(as_toml, value)) + "]"
    raise Error(f"A scenario cannot hold {value!r:.80}: use numbers, strings, lists and dicts.")


def command(kind: str, scenario: Path, settings: Settings, workers: int) -> Message:
    overrides = [f"{key}={as_toml(value)}" for key, value in (settings or {}).items()]
    return {"type": kind, "scenario": os.fspath(scenario), "set": overrides, "workers": workers}


def run(
    scenario: Path = "default", *, out: Optional[Path] = None, set: Settings = None,
    policies: Optional[Mapping[str, Callable[[Problem], Placement]]] = None,
    workers: int = 0, detail: str = "first", report: bool = True, events: bool = False,
) -> Results:
    """Runs a scenario file or a built-in one, and writes the folder `out`: results/NAME by default, none for "".

    `set` changes keys, as --set does. `policies` has a function for each scheme whose policy is "external",
    which is called in this thread for each run and each replanning. The rest are the command's flags.
    """
    return _execute(command("run", scenario, set, workers), out, detail, report, events, policies or {})


def coverage(
    scenario: Path = "default", *, out: Optional[Path] = None, set: Settings = None,
    workers: int = 0, detail: str = "first", report: bool = True, events: bool = False,
) -> Results:
    """Is like run, but only moves the users: it measures q_ij, and judges the formulas for it."""
    return _execute(command("coverage", scenario, set, workers), out, detail, report, events, {})


def _execute(
    message: Message, out: Optional[Path], detail: str, report: bool, events: bool,
    policies: Mapping[str, Callable[[Problem], Placement]],
) -> Results:
    message.update(out=None if out is None else os.fspath(out), detail=detail, no_report=not report, events=events,
                   policies=list(policies))
    with contextlib.closing(Child()) as child:
        child.send(message)
        while (message := child.receive("place", "results"))["type"] == "place":
            source = Source(child)
            problem = Problem(source, message)
            placement = as_lists(policies[problem.scheme](problem))
            kept = weakref.ref(problem)
            del problem
            source.detach(keep=kept() is not None)
            child.send({"type": "placement", "placement": placement})
        return take_results(child, message)
