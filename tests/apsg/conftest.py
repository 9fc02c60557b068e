import io
import sys
from typing import NamedTuple

import pytest

import kayparse
from kayparse.cli.group import run_command_line


class Done(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(scope="session")
def service():
    return kayparse.load("service")


@pytest.fixture(scope="session")
def apsg():
    return lambda text: kayparse.loads(text, notation="apsg")


@pytest.fixture(scope="session")
def records(apsg):
    """The record of each analysis, given a grammar or its text."""

    def records(grammar, sentence, goal=None):
        result = (apsg(grammar) if isinstance(grammar, str) else grammar).parse(sentence, goal)
        assert result.status in ("ok", "no-parse"), result.notes
        return [tree.value.as_json() for tree in result.trees()]

    return records


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Run the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return Done(run_command_line(list(arguments)), *capsys.readouterr())

    return run
