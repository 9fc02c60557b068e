"""`kayparse diff`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import click

from kayparse import Grammar
from kayparse.cli import console, exit_codes, faults
from kayparse.cli.inputs import load_rules, read_sentences
from kayparse.cli.options import Options, goal_option, limit_options, rule_options, sentence_options
from kayparse.cli.suite_run import output_style, shown_option, write_lines
from kayparse.errors import InputError
from kayparse.lattice import Sentence
from kayparse.workbench.diffs.changes import Change, Comparison, compare
from kayparse.workbench.diffs.report import Totals, change_lines
from kayparse.workbench.suites.judging import sentence_at
from kayparse.workbench.suites.reading import is_suite, read_suite

_EXIT_CODES = {
    "same": exit_codes.OK,
    "error": exit_codes.ERROR,
    "incomplete": exit_codes.INCOMPLETE,
}

Item = tuple[Sentence, str | None]  # with the goal that its suite sets


@click.command("diff")
@click.argument("old")
@click.argument("new")
@goal_option
@shown_option
@sentence_options
@rule_options
@limit_options
def command(old: str, new: str, goal: str | None, most_shown: int, **shared: Any) -> int:
    """Show the sentences whose analyses differ between two rule sets, and the change in work.

    OLD and NEW are rule files or the names of bundled rule sets. FILE holds sentences, or is
    a .suite file. With no FILE and no -s, or where FILE is -, sentences come from standard
    input. The exit code is 1 if any sentence differs.

    \b
    Examples:
      kayparse diff kay-cycle kay-blocking -s "A D C"
      kayparse diff old.kay new.kay sentences.txt my.suite
    """
    options = Options(**shared)
    grammars = load_rules(options._replace(rules=old)), load_rules(options._replace(rules=new))
    console.show_problems(dict.fromkeys(grammars[0].warnings + grammars[1].warnings))
    how = Comparison(goal, not options.no_cut, options.limits, most_shown)
    style, totals, codes = output_style(), Totals(), {exit_codes.OK}
    for item in _items(options, grammars[1]):
        if isinstance(item, InputError):
            console.say(str(item))
            codes.add(exit_codes.ERROR)
            continue
        change = _change(grammars, item, how)
        totals.add(change)
        codes.add(_EXIT_CODES.get(change.status, exit_codes.FAILED))
        if change.sentence.problem:
            console.show_problems([change.sentence.problem])
        elif change.status != "same":
            write_lines(change_lines(change, style))
    write_lines(totals.lines())
    return max(codes)


def _change(grammars: tuple[Grammar, Grammar], item: Item, how: Comparison) -> Change:
    sentence, goal = item
    if sentence.problem:
        return Change(sentence, "error")
    try:
        return compare(*grammars, sentence, how._replace(goal=how.goal or goal))
    except Exception as error:  # the other sentences are still compared
        return Change(sentence, "error", notes=(faults.describe(error),))


def _items(options: Options, grammar: Grammar) -> Iterator[Item | InputError]:
    sources = [options._replace(files=(file,), sentences=()) for file in options.files]
    if options.sentences or not sources:
        sources.append(options._replace(files=()))
    for source in sources:
        if source.files and is_suite(source.files[0]):
            try:
                yield from _items_of_suite(source, grammar)
            except InputError as error:
                yield error
        else:
            for read in read_sentences(source, grammar):
                yield read if isinstance(read, InputError) else (read, None)


def _items_of_suite(options: Options, grammar: Grammar) -> Iterator[Item]:
    suite = read_suite(options.files[0], options.encoding)
    console.show_problems(suite.problems)
    if any(problem.severity == "error" for problem in suite.problems):
        raise InputError(f"{suite.path}: its sentences were not compared")
    how = grammar._read_options._replace(format=options.input_format or suite.input_format)
    for case in suite.cases:
        sentence = sentence_at(case.sentence, case.place, how)
        yield sentence._replace(problem=next(iter(case.problems), sentence.problem)), case.goal
