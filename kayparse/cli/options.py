"""The arguments and options of the commands that run a rule set over sentences."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import NamedTuple

import click

from kayparse import Limits
from kayparse.cli.completion import complete_rules
from kayparse.render.formats import FORMATS as OUTPUT_FORMATS
from kayparse.sentences import FORMATS as INPUT_FORMATS

DEFAULT_LIMIT = 10
MOST_JOBS = 256

Callback = Callable[..., int]
Decorator = Callable[[Callback], Callback]


class Options(NamedTuple):
    """The values of the options here, by the names that click gives them."""

    rules: str = ""
    rules_encoding: str | None = None
    functions: str | None = None
    files: tuple[str, ...] = ()
    sentences: tuple[str, ...] = ()
    input_format: str | None = None
    encoding: str | None = None
    tags: str = "auto"
    word: str = "form"
    output_format: str | None = None
    limit: int | None = None
    list_all: bool = False
    width: int | None = None
    no_cut: bool = False
    max_work: int = Limits().work
    max_growth: int = Limits().growth
    max_tree_size: int = Limits().tree_size
    jobs: int = 1
    cluster: str | None = None
    no_progress: bool = False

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


def _encoding_option(flag: str, text: str) -> Decorator:
    return click.option(flag, metavar="NAME", callback=_known_encoding, help=text)


def _limit_option(flag: str, default: int, text: str) -> Decorator:
    positive = click.IntRange(min=1)
    return click.option(
        flag, type=positive, metavar="N", default=default, show_default=True, help=text
    )


def _number_of_jobs(context: click.Context, option: click.Parameter, given: str) -> int:
    if given == "auto":
        usable = getattr(os, "sched_getaffinity", None)
        return min(len(usable(0)) if usable else os.cpu_count() or 1, MOST_JOBS)
    if given.isdecimal() and len(given) < 10 and 1 <= int(given) <= MOST_JOBS:
        return int(given)
    raise click.BadParameter(f"{given!r} is neither a number from 1 to {MOST_JOBS} nor 'auto'.")


def _together(*options: Decorator) -> Decorator:
    def decorate(callback: Callback) -> Callback:
        for option in reversed(options):
            callback = option(callback)
        return callback

    return decorate


rules_argument = click.argument("rules", shell_complete=complete_rules)

goal_option = click.option(
    "--goal", metavar="SYMBOL", help="The symbol to find.  [default: the rule set's]"
)

rule_options = _together(
    _encoding_option("--rules-encoding", "The encoding of the rule files, where it differs."),
    click.option(
        "--functions",
        type=click.Path(dir_okay=False),
        metavar="FILE.py",
        help="A Python file with critics and generative functions for the rules.",
    ),
)

encoding_option = _encoding_option(
    "--encoding",
    "The encoding of the input, and of rules that are not UTF-8.  [default: detected]",
)

sentence_options = _together(
    click.argument("files", nargs=-1, type=click.Path(readable=False), metavar="[FILE]..."),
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
    encoding_option,
    click.option(
        "--tags",
        type=click.Choice(["auto", "xpos", "upos"]),
        default="auto",
        help="CoNLL-U: the column for tags. Apertium: xpos is all tags, upos the first.  "
        "[default: XPOS, else UPOS]",
    ),
    click.option(
        "--word",
        type=click.Choice(["form", "lemma"]),
        default="form",
        show_default=True,
        help="Take the form or the lemma as the word.",
    ),
)

output_options = _together(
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
        help="Show a tree wider than N columns as an outline, and wrap SVG rows there.  "
        "[default: the terminal's width]",
    ),
)

limit_options = _together(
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
)

jobs_option = click.option(
    "-j",
    "--jobs",
    default="1",
    metavar="N",
    callback=_number_of_jobs,
    help="Work in N processes, or with 'auto' in one a core. The output is the same.",
)

scale_options = _together(
    jobs_option,
    click.option(
        "--cluster",
        metavar="ADDRESS",
        help="Work on the Dask cluster whose scheduler is at ADDRESS, such as tcp://host:8786.",
    ),
    click.option("--no-progress", is_flag=True, help="Show no progress bar on a terminal."),
)

# All that `run` takes. A command's callback gathers the values into `Options`.
shared_options = _together(
    rules_argument, sentence_options, rule_options, output_options, limit_options, scale_options
)
