"""Reads items ahead in a thread, so that results keep coming while a pipe or a person is silent."""

from __future__ import annotations

import sys
import threading
from collections import deque
from collections.abc import Iterable
from typing import Generic

from kayparse.cli.parallel.batches import Item

_FILLING = 0.02  # seconds to wait for the rest of a batch, once it has begun


class Feed(Generic[Item]):
    def __init__(self, items: Iterable[Item]) -> None:
        self.error: BaseException | None = None  # what ended the items early
        self._ready: deque[Item] = deque()
        self._wanted = 1
        self._ended = self._closed = False
        self._change = threading.Condition()
        threading.Thread(target=self._read, args=(items, sys.stdin), daemon=True).start()

    def _read(self, items: Iterable[Item], stdin: object) -> None:
        # This frame keeps `stdin` alive: Python aborts if, on its way out, it finalises a stream
        # that a thread is still reading.
        try:
            for item in items:
                self._ready.append(item)
                if len(self._ready) == 1 or len(self._ready) >= self._wanted:
                    with self._change:
                        self._change.notify()
                        self._change.wait_for(self._has_room)
                if self._closed:
                    break
        except BaseException as error:
            self.error = error
        with self._change:
            self._ended = True
            self._change.notify()

    def _has_room(self) -> bool:
        return len(self._ready) < self._wanted or self._closed

    @property
    def exhausted(self) -> bool:
        return self._ended and not self._ready

    def take(self, most: int, timeout: float = 0) -> list[Item]:
        """Up to `most` of the items that have been read. Waits for one, up to the timeout."""
        with self._change:
            self._wanted = most
            self._change.notify()
            if self._change.wait_for(lambda: self._ready or self._ended, timeout):
                self._change.wait_for(lambda: len(self._ready) >= most or self._ended, _FILLING)
            taken = [self._ready.popleft() for _ in range(min(most, len(self._ready)))]
            self._change.notify()
        return taken

    def close(self) -> None:
        with self._change:
            self._closed = True
            self._change.notify()
