"""Lets users' functions call each other as deep as a tree goes."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from contextvars import copy_context

_MOST_FRAMES = 400


def has_room() -> bool:
    """Whether this thread's stack is well short of the recursion limit."""
    try:
        sys._getframe(min(sys.getrecursionlimit() * 2 // 5, _MOST_FRAMES))
    except ValueError:
        return True
    return False


def on_new_stack(function: Callable[[], object]) -> object:
    """Call a function in a new thread, and wait for it.

    Raising the recursion limit instead would affect the whole process, and could crash it.
    """
    values: list[object] = []
    errors: list[BaseException] = []

    def work() -> None:
        try:
            values.append(function())
        except BaseException as error:
            errors.append(error)

    thread = threading.Thread(target=copy_context().run, args=(work,), daemon=True)
    thread.start()
    thread.join()
    if errors:
        raise errors.pop()
    return values[0]
