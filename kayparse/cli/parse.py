"""`kayparse parse`."""

from __future__ import annotations

from functools import partial
from typing import Any

import click

from kayparse import Grammar
from kayparse.cli.options import Options, shared_options
from kayparse.cli.run import run
from kayparse.lattice import Sentence
from kayparse.render.report import ANALYSES, Report


@click.command("parse")
@click.option("--goal", metavar="SYMBOL", help="The symbol to find.  [default: the rule set's]")
@shared_options
@click.option("--no-oracle", is_flag=True, help="Also try rules that cannot lead to the goal.")
def command(goal: str | None, no_oracle: bool, **shared: Any) -> int:
    """Find every analysis of each sentence.

    RULES is a rule file, an NLTK .cfg file, or the name of a bundled rule set. With no FILE
    and no -s, or where FILE is -, sentences come from standard input.

    \b
    Examples:
      kayparse parse time-flies -s "Time/N|V flies/NPL|VSG"
      kayparse parse my.kay treebank.conllu --goal S --format json
    """
    options = Options(**shared)
    search = partial(find_analyses, options=options, goal=goal, oracle=not no_oracle)
    return run(options, search, ANALYSES)


def find_analyses(
    grammar: Grammar, sentence: Sentence, *, options: Options, goal: str | None, oracle: bool
) -> Report:
    result = grammar.parse(
        sentence, goal, oracle=oracle, cut_cycles=not options.no_cut, limits=options.limits
    )
    listed = ((tree,) for tree in result.trees())
    return Report(sentence, ANALYSES, result.status, result.count, result.notes, listed)
