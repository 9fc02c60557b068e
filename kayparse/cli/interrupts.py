"""Ctrl-C and SIGTERM: both unwind the run, and both wait for the end of a line."""

from __future__ import annotations

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

_GRACE = 2.0  # seconds; the reader of the output may have stopped reading


class Terminated(KeyboardInterrupt):
    """SIGTERM came. What lets Ctrl-C through lets this through too."""


class _Hold:
    """Inside `with hold`, a signal waits: until the block ends, a second signal, or the grace."""

    def __init__(self) -> None:
        self.waiting: KeyboardInterrupt | None = None
        self._depth = 0

    def __enter__(self) -> None:
        self._depth += 1

    def __exit__(self, *exception: object) -> None:
        self._depth -= 1
        if not self._depth:
            self.give_way()

    def give_way(self) -> None:
        """Raise the signal that waits, if one does."""
        if self.waiting is not None:
            waiting, self.waiting = self.waiting, None
            _set_alarm(0)
            raise waiting

    def on_signal(self, number: int, frame: object) -> None:
        self.give_way()
        self.waiting = Terminated() if number == signal.SIGTERM else KeyboardInterrupt()
        if self._depth:
            signal.signal(getattr(signal, "SIGALRM", number), self.on_signal)
            _set_alarm(_GRACE)
        else:
            self.give_way()


hold = _Hold()


def _set_alarm(seconds: float) -> None:
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_REAL, seconds)


@contextmanager
def handled() -> Iterator[None]:
    """Make `hold` work. A signal that is ignored, or has a handler of its own, is left alone."""
    before: dict[int, Any] = {}
    with suppress(ValueError):  # only the main thread can take signals
        for number in (signal.SIGINT, signal.SIGTERM):
            if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
                before[number] = signal.signal(number, hold.on_signal)
    try:
        yield
    finally:
        for taken, handler in before.items():
            signal.signal(taken, handler)
