"""Run a search over every sentence that the command line names, and print as it goes."""

from __future__ import annotations

from kayparse.cli import console, exit_codes
from kayparse.cli.answer import Job, Search, answer
from kayparse.cli.inputs import load_rules, read_sentences
from kayparse.cli.options import Options
from kayparse.errors import InputError
from kayparse.render.formats import FORMATS
from kayparse.render.report import Kind


def run(options: Options, search: Search, kind: Kind) -> int:
    """Returns the exit code."""
    output_format = options.output_format or ("tree" if console.out_is_terminal() else "bracket")
    screen = console.screen(options.width)
    job = Job(search, kind, FORMATS[output_format], options.most_listed, screen)
    grammar = load_rules(options)
    console.show_problems(grammar.warnings)

    exit_code = exit_codes.OK
    console.write_out(job.format.opening(options.rules))
    for sentence in read_sentences(options, grammar):
        if isinstance(sentence, InputError):
            console.say(str(sentence))
            exit_code = max(exit_code, exit_codes.ERROR)
            continue
        reply = answer(grammar, sentence, job, spill=console.write_out)
        console.write_out(reply.out)
        console.write_err(reply.err)
        exit_code = max(exit_code, reply.exit_code)
    console.write_out(job.format.closing())
    return exit_code
