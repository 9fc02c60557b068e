import io
import json
import os
import signal
import subprocess
import sys
from contextlib import ExitStack
from typing import NamedTuple

import pytest

from kayparse.cli.group import run_command_line

RULE_FILES = {
    "pets.kay": "%goal S\nN.1 = NP(1)\nNP.1 V.1 = S(1)\n",
    "catalan.kay": "%goal S\nS.1 S.1 = S(1)\nA.1 = S(1)\n",
    "left.kay": "%goal L\nL.1 A.1 = L(1)\nA.1 = L(1)\n",
    "endless.kay": "A.1 B.2 = 1 2 1\n",
}


class Done(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture(autouse=True)
def write(tmp_path, monkeypatch):
    """Work in a folder that holds the rule files above; the value writes one more file."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("KAYPARSE_DEBUG", raising=False)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)  # it would hide a missing flush

    def write(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    for name, rules in RULE_FILES.items():
        write(name, rules)
    return write


@pytest.fixture
def kayparse(capsys, monkeypatch):
    """Run the command in this process."""

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        code = run_command_line(list(arguments))
        return Done(code, *capsys.readouterr())

    return run


@pytest.fixture
def start():
    """Start the command as a process of its own, on pipes unless told otherwise."""
    with ExitStack() as cleanup:
        # Tests that run as a background job ignore Ctrl-C, and would pass that on to the command.
        inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
        cleanup.callback(signal.signal, signal.SIGINT, inherited)

        def start(*arguments, env=(), **streams):
            pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
            process = subprocess.Popen(
                [sys.executable, "-m", "kayparse", *arguments],
                env={**os.environ, "PYTHONIOENCODING": "utf-8", **dict(env)},
                encoding="utf-8",
                **{**pipes, **streams},
            )
            cleanup.enter_context(process)
            cleanup.callback(process.kill)
            return process

        yield start
