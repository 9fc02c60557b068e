"""The arguments and options of the commands that run a rule set over sentences."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import click

from kayparse import Limits
from kayparse.render.formats import FORMATS as OUTPUT_FORMATS
from kayparse.sentences import FORMATS as INPUT_FORMATS

DEFAULT_LIMIT = 10

Callback = Callable[..., int]


class Options(NamedTuple):
    """The values of `shared_options`, by the names that click gives them."""

    rules: str
    files: tuple[str, ...]
    sentences: tuple[str, ...]
    input_format: str | None
    encoding: str | None
    rules_encoding: str | None
    tags: str
    word: str
    output_format: str | None
    limit: int | None
    list_all: bool
    width: int | None
    no_cut: bool
    max_work: int
    max_growth: int
    max_tree_size: int

    @property
    def limits(self) -> Limits:
        return Limits(work=self.max_work, growth=self.max_growth, tree_size=self.max_tree_size)

    @property
    def most_listed(self) -> int | None:
        """How many results to list for a sentence; None for all."""
        if self.list_all and self.limit is not None:
            raise click.UsageError("--limit and --all cannot be used together.")
        if self.list_all:
            return None
        return DEFAULT_LIMIT if self.limit is None else self.limit


def _known_encoding(
    context: click.Context, option: click.Parameter, name: str | None
) -> str | None:
    if name is not None:
        try:
            "a".encode(name)
        except (LookupError, ValueError):
            raise click.BadParameter(f"{name!r} is no text encoding; try utf-8.") from None
    return name


def _encoding_option(flag: str, text: str) -> Callable[[Callback], Callback]:
    return click.option(flag, metavar="NAME", callback=_known_encoding, help=text)


def _limit_option(flag: str, default: int, text: str) -> Callable[[Callback], Callback]:
    positive = click.IntRange(min=1)
    return click.option(
        flag, type=positive, metavar="N", default=default, show_default=True, help=text
    )


_SHARED: list[Callable[[Callback], Callback]] = [
    click.argument("rules"),
    click.argument("files", nargs=-1, metavar="[FILE]..."),
    click.option(
        "-s",
        "--sentence",
        "sentences",
        multiple=True,
        help="A sentence, taken after any files. Can be repeated.",
    ),
    click.option(
        "--input",
        "input_format",
        type=click.Choice(list(INPUT_FORMATS)),
        help="How the sentences are written.  [default: detected]",
    ),
    _encoding_option(
        "--encoding",
        "The encoding of the sentences, and of rules that are not UTF-8.  [default: detected]",
    ),
    _encoding_option("--rules-encoding", "The encoding of the rule files, where it differs."),
    click.option(
        "--tags",
        type=click.Choice(["auto", "xpos", "upos"]),
        default="auto",
        help="The CoNLL-U column for tags.  [default: XPOS, else UPOS]",
    ),
    click.option(
        "--word",
        type=click.Choice(["form", "lemma"]),
        default="form",
        show_default=True,
        help="The CoNLL-U column for words.",
    ),
    click.option(
        "--format",
        "output_format",
        type=click.Choice(list(OUTPUT_FORMATS)),
        help="How to write results.  [default: tree on a terminal, else bracket]",
    ),
    click.option(
        "--limit",
        type=click.IntRange(min=0),
        metavar="N",
        help=f"List at most N results for a sentence.  [default: {DEFAULT_LIMIT}]",
    ),
    click.option("--all", "list_all", is_flag=True, help="List every result."),
    click.option(
        "--width",
        type=click.IntRange(min=20),
        metavar="N",
        help="Show a tree wider than N columns as an outline.  [default: the terminal's width]",
    ),
    click.option("--no-cut", is_flag=True, help="Do not cut cycles: let them run to a limit."),
    _limit_option(
        "--max-work",
        Limits().work,
        "The most work for one sentence, in units of about half a microsecond.",
    ),
    _limit_option(
        "--max-growth",
        Limits().growth,
        "How often a rule may rewrite its own results without shortening them.",
    ),
    _limit_option(
        "--max-tree-size",
        Limits().tree_size,
        "The most nodes in a tree that a rule makes by copying.",
    ),
]


def shared_options(callback: Callback) -> Callback:
    """Add the shared options to a command, whose callback gathers them into `Options`."""
    for option in reversed(_SHARED):
        callback = option(callback)
    return callback
