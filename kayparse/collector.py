"""Pauses Python's cycle collector."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


_MANY_OBJECTS = 100_000


@contextmanager
def collector_paused(lasting: bool = False) -> Iterator[None]:
    """Rules and charts are many small objects and no garbage: collecting would double the time.

    If many `lasting` objects were made, they are examined once now, and not again in each of the
    collector's generations.
    """
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            if lasting and gc.get_count()[0] > _MANY_OBJECTS:
                gc.collect()
            gc.enable()
