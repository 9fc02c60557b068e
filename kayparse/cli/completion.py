"""What the shell offers for an argument that names a rule set."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import TYPE_CHECKING

import click

from kayparse.notation.bundled import bundled_names

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem


def complete_rules(
    context: click.Context, parameter: click.Parameter, typed: str
) -> list[CompletionItem]:
    """The bundled names and the files that start as `typed` does."""
    from click.shell_completion import CompletionItem

    names = [name for name in bundled_names() if name.startswith(typed)]
    if not names:
        return [CompletionItem(typed, type="file")]
    # bash drops all other offers when it is asked to find files, so these are listed here.
    with suppress(OSError):
        names += [
            entry.name + "/" * entry.is_dir()
            for entry in sorted(os.scandir(), key=lambda entry: entry.name)
            if entry.name.startswith(typed) and not entry.name.startswith(".")
        ]
    return [CompletionItem(name) for name in dict.fromkeys(names)]
