"""`kayparse translate`."""

from __future__ import annotations

import sys
from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple

import click

from kayparse import Grammar
from kayparse.chart.limits import Settings
from kayparse.cli import console, exit_codes, faults
from kayparse.cli.inputs import load_rules, read_sentences
from kayparse.cli.options import (
    Options,
    goal_option,
    limit_options,
    rule_options,
    rules_argument,
    sentence_options,
)
from kayparse.errors import InputError, Problem
from kayparse.lattice import Sentence
from kayparse.render.counts import in_prose
from kayparse.render.text import printable
from kayparse.render.translations import Translated, Translation, as_json, as_text
from kayparse.results import Generated
from kayparse.text import clean

_FORMATS = {"text": as_text, "json": as_json}


class _Request(NamedTuple):
    settings: Settings
    most: int | None
    ask: Callable[[str], str | None] | None
    trace: Callable[[str], None] | None


@click.command("translate")
@rules_argument
@sentence_options
@rule_options
@goal_option
@click.option(
    "--format",
    "output_format",
    type=click.Choice(list(_FORMATS)),
    default="text",
    show_default=True,
    help="How to write results.",
)
@click.option(
    "--limit",
    type=click.IntRange(min=1),
    metavar="N",
    help="Translate the N best analyses of a sentence.  [default: 1]",
)
@click.option("--all", "list_all", is_flag=True, help="Translate every analysis.")
@click.option("--trace", is_flag=True, help="Show each node and variable as the functions run.")
@click.option("--no-ask", is_flag=True, help="Let no function ask a question, even on a terminal.")
@limit_options
def command(goal: str | None, trace: bool, no_ask: bool, **shared: Any) -> int:
    """Translate each sentence, by running its best analysis as a program.

    RULES is a rule file, whose generative functions --functions names, or the name of a bundled
    translator. With no FILE and no -s, or where FILE is -, sentences come from standard input.

    \b
    Examples:
      kayparse translate french -s "She loves me."
      kayparse translate my.kay --functions my.py story.txt --limit 3 --format json
    """
    options = Options(**shared)
    most = options.most_listed if options.limit or options.list_all else 1
    grammar = load_rules(options)
    console.show_problems(grammar.warnings)
    grammar._require_translator()
    settings = Settings(goal or grammar.goal, cut_cycles=not options.no_cut, limits=options.limits)
    asks = not no_ask and _is_dialogue()
    request = _Request(settings, most, _ask if asks else None, _trace if trace else None)
    write = _FORMATS[options.output_format or "text"]

    exit_code = exit_codes.OK
    for sentence in read_sentences(options, grammar):
        if isinstance(sentence, InputError):
            console.say(str(sentence))
            exit_code = max(exit_code, exit_codes.ERROR)
            continue
        count, made = _translate(grammar, sentence, request)
        translated = _gathered(sentence, count, made)
        console.write_out(write(translated, console.screen()))
        console.show_problems(_remarks(sentence, count, made))
        if len(made) == options.limit and count > len(made):
            listed = f"translated {len(made)} of {in_prose(count)} analyses"
            console.show_problems([_remark(sentence, f"{listed}; --limit N or --all gives more")])
        exit_code = max(exit_code, exit_codes.FOR_STATUS[translated.status])
    return exit_code


def _translate(
    grammar: Grammar, sentence: Sentence, request: _Request
) -> tuple[int | float, list[Generated]]:
    """The number of analyses, and at least one outcome."""
    settings, most, ask, trace = request
    count: int | float = 0
    made: list[Generated] = []
    try:
        result = grammar.parse(
            sentence, settings.goal, cut_cycles=settings.cut_cycles, limits=settings.limits
        )
        count = result.count
        made += islice(grammar._translations(result, settings.limits, ask, trace), most)
        if result.status == "no-parse":
            from kayparse.workbench.frontier import reason

            made[0].notes.extend(filter(None, [reason(grammar, sentence, settings)]))
    except Exception as error:  # the other sentences still get their results
        made.append(Generated("error", None, [faults.describe(error)]))
    return count, made


def _is_dialogue() -> bool:
    """Whether a person would see a question, and could answer it."""
    streams = sys.stdin, sys.stdout, sys.stderr
    return all(stream is not None and stream.isatty() for stream in streams)


def _ask(question: str) -> str | None:
    console.write_err(printable(str(question), console.screen().encoding) + " ")
    # Sentences from the keyboard are read from the same buffer.
    answer = sys.stdin.buffer.readline()
    if not answer.endswith(b"\n"):
        console.write_err("\n")
    return clean(answer.decode(sys.stdin.encoding, "replace")).strip() if answer else None


def _trace(line: str) -> None:
    console.write_err(printable(line, console.screen().encoding) + "\n")


def _gathered(sentence: Sentence, count: int | float, made: list[Generated]) -> Translated:
    status = max((each.status for each in made), key=exit_codes.FOR_STATUS.__getitem__)
    notes = list(dict.fromkeys(note for each in made for note in each.notes))
    translations = [
        Translation(each.text, *each.analysis)
        for each in made
        if each.text is not None and each.analysis
    ]
    return Translated(sentence, status, count, notes, translations)


def _remarks(sentence: Sentence, count: int | float, made: list[Generated]) -> list[Problem]:
    if sentence.problem is not None:
        return [sentence.problem]
    remarks = []
    if made[0].text is None and made[0].status != "error":
        remarks.append(_remark(sentence, "no translation" if count else "no analysis"))
    for each in made:
        for index, note in enumerate(each.notes):
            is_error = each.status == "error" and index == 0
            remarks.append(_remark(sentence, note, "error" if is_error else "note"))
    return list(dict.fromkeys(remarks))


def _remark(sentence: Sentence, message: str, severity: str = "note") -> Problem:
    return Problem(sentence.place._replace(column=0), message, severity=severity)
