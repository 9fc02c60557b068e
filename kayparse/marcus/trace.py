"""A table of the modules that fired, with the buffers that each one met."""

from __future__ import annotations

from kayparse.marcus import wording
from kayparse.marcus.machine import Machine
from kayparse.marcus.rules import Module

_HEADINGS = ("step", "level", "packet: module", "open", "group buffer", "word buffer")


class Trace:
    """Watches a `Machine`."""

    def __init__(self) -> None:
        self._rows: list[tuple[str, ...]] = [_HEADINGS]

    def __call__(self, machine: Machine, module: Module) -> None:
        level = machine.levels[module.packet._level]
        self._rows.append(
            (
                str(machine.steps),
                level.name,
                f"{module.packet.name}: {module.name}",
                wording.open_nodes(level),
                wording.buffer(machine.words, machine.levels["clause"]),
                wording.buffer(machine.words, machine.levels["group"]),
            )
        )

    def lines(self) -> list[str]:
        widths = [max(map(len, column)) for column in zip(*self._rows, strict=True)]
        return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in self._rows]
