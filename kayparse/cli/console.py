"""The standard streams: results go to one, and everything else to the other."""

from __future__ import annotations

import codecs
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

from kayparse.errors import Problem
from kayparse.render.problems import show_problem
from kayparse.render.text import Screen, printable


def write_out(text: str) -> None:
    _write(sys.stdout, text)


def write_err(text: str) -> None:
    _write(sys.stderr, text)


def _write(stream: TextIO | None, text: str) -> None:
    # Flushed at once, so that the streams keep their order and a pipeline never waits.
    if text and stream is not None:
        stream.write(text)
        stream.flush()


def say(message: str, severity: str = "error") -> None:
    """Report something that has no place in a file."""
    write_err(f"kayparse: {severity}: {printable(message)}\n")


def show_problems(problems: Iterable[Problem]) -> None:
    write_err("".join(show_problem(problem, _encoding(sys.stderr)) for problem in problems))


def out_is_terminal() -> bool:
    return sys.stdout is not None and sys.stdout.isatty()


def screen(width: int | None = None) -> Screen:
    """What standard output can take. A pipe has a fixed width, so that its bytes never vary."""
    if width is None and out_is_terminal():
        from shutil import get_terminal_size

        width = get_terminal_size().columns
    return Screen(width or Screen().width, _encoding(sys.stdout))


def _encoding(stream: TextIO | None) -> str:
    return codecs.lookup(getattr(stream, "encoding", None) or "utf-8").name


def drop_unwritable_output() -> None:
    """Python flushes the streams as it exits, and would complain about a broken one."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())
