"""The child process `softhit serve`, and the lines that go to it and come from it."""

from __future__ import annotations

import contextlib
import inspect
import json
import os
import shutil
import subprocess
import warnings
import weakref
from typing import Any, Dict

from ._version import PROTOCOL, VERSION

Message = Dict[str, Any]

MAX_LINE = 64 << 20
INSTALL = (
    "Install it with `go install ./cmd/softhit` in a clone of softhit, and put it on the PATH "
    "or its path in $SOFTHIT."
)


class Error(Exception):
    """softhit refused its input, a run failed, or the program could not be reached."""


class Refused(Error):
    """softhit refused the last line, and waits for another in its place."""


def _find_program() -> str:
    named = os.environ.get("SOFTHIT")
    path = shutil.which(named or "softhit")
    if path is None:
        where = f"$SOFTHIT is {named!r}, which is no program" if named else "The softhit program is not on the PATH"
        raise Error(f"{where}. {INSTALL}")
    return path


def _warn(text: str) -> None:
    """Blames the line that called the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(f"softhit: {text}", stacklevel=level)


def _stop(process: subprocess.Popen[bytes], parent: int) -> None:
    if os.getpid() != parent:  # a fork of the process that started it
        return
    process.terminate()  # every write of softhit's is atomic, so finished runs are kept
    try:
        process.wait(2)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    for pipe in (process.stdin, process.stdout):
        with contextlib.suppress(OSError):
            if pipe is not None:
                pipe.close()


class Child:
    """One `softhit serve`. It ends on close(), when this object is collected, or when Python ends."""

    def __init__(self) -> None:
        self._program = _find_program()
        try:
            process = subprocess.Popen([self._program, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        except OSError as error:
            raise Error(f"{self._program} cannot be started: {error.strerror}. {INSTALL}") from None
        assert process.stdin is not None and process.stdout is not None
        self._process, self._to, self._from = process, process.stdin, process.stdout
        self._finalizer = weakref.finalize(self, _stop, process, os.getpid())
        self._tables: dict[str, Message] = {}
        self._greet()

    def _greet(self) -> None:
        try:
            hello = self.receive("hello")
        except Error as error:
            self.close()
            raise Error(f"{error}\nIt may be older than this package, {VERSION}, which needs `softhit serve` "
                        f"with protocol {PROTOCOL}. {INSTALL}") from None
        if hello.get("protocol") != PROTOCOL:
            self.close()
            raise Error(f"This package, {VERSION}, speaks protocol {PROTOCOL}, but {self._program}, "
                        f"{hello.get('version')}, speaks protocol {hello.get('protocol')}. "
                        "Install both from the same source.")
        self.send({"type": "hello", "protocol": PROTOCOL})

    def close(self) -> None:
        self._finalizer()

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    def _lost(self, what: str = "") -> Error:
        if not what:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(2)
        self.close()
        return Error(f"{self._program} {what or f'has ended, with status {self._process.returncode}'}.")

    def send(self, message: Message) -> None:
        line = json.dumps(message).encode() + b"\n"
        try:
            self._to.write(line)
            self._to.flush()
        except (OSError, ValueError):
            raise self._lost() from None

    def receive(self, *types: str) -> Message:
        """Returns the next line of one of these types. Rows on the way are kept for take_table."""
        try:
            while (message := self._read())["type"] not in types:
                if message["type"] == "error":
                    raise (Refused if message.get("refused") else Error)(message["message"])
                if message["type"] == "warning":
                    _warn(message["message"])
                elif message["type"] != "rows":
                    raise self._lost(f"sent a line of type {message['type']!r} out of turn")
                elif message["table"] in self._tables:
                    self._tables[message["table"]]["rows"] += message["rows"]
                else:
                    self._tables[message["table"]] = message
            return message
        except Error:
            raise
        except BaseException:  # after Ctrl-C, nobody knows whose turn it is
            self.close()
            raise

    def _read(self) -> Message:
        line = self._from.readline(MAX_LINE + 1)
        if len(line) > MAX_LINE:
            raise self._lost(f"sent a line longer than the limit of {MAX_LINE} bytes")
        if not line.endswith(b"\n"):
            raise self._lost()
        try:
            message = json.loads(line.decode())
        except ValueError:
            message = None
        if not isinstance(message, dict) or "type" not in message:
            raise self._lost(f"sent a line that is not of the protocol: {line[:80]!r}")
        return message

    def take_table(self, name: str) -> tuple[list[str], list[list[Any]]]:
        """Returns a table's columns and rows, and forgets them."""
        table = self._tables.pop(name, {"columns": [], "rows": []})
        return table["columns"], table["rows"]
