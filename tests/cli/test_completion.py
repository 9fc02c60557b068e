import os
import shutil
import subprocess
import sysconfig

import pytest
from click.shell_completion import ShellComplete

from kayparse.cli.group import COMMANDS, group


def offers(line):
    *words, typed = line.split(" ")
    items = ShellComplete(group, {}, "kayparse", "_KAYPARSE_COMPLETE").get_completions(words, typed)
    return [item.value if item.type == "plain" else f"<{item.type}>" for item in items]


def in_shell(shell, script):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    environment = {**os.environ, "PATH": path, "HOME": os.getcwd()}
    done = subprocess.run([shell, "-c", script], env=environment, capture_output=True, text=True)
    return done.stdout.split()


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        ("", list(COMMANDS)),
        ("rew", ["rewrite"]),
        ("parse time-flies --form", ["--format"]),
        ("parse time-flies --format h", ["html"]),
        ("parse time-flies --input ap", ["apertium"]),
        ("parse time-flies ", ["<file>"]),
        ("parse pets", ["<file>"]),
        ("parse ../", ["<file>"]),
        ("test ", ["<file>"]),
    ],
)
def test_commands_options_and_files(line, wanted):
    assert offers(line) == wanted


@pytest.mark.parametrize(
    "before",
    ["parse", "rewrite", "check", "explain", "repl", "translate", "diff", "diff a", "test --rules"],
)
def test_rules_are_bundled_names_or_files(before, write):
    write("timid.kay", "A = B")
    assert offers(f"{before} tim") == ["time-flies", "timid.kay"]
    assert {"time-flies", "pets.kay"} <= set(offers(f"{before} "))


def test_bash():
    script = """eval "$(_KAYPARSE_COMPLETE=bash_source kayparse)"
        COMP_WORDS=(kayparse parse time-f) COMP_CWORD=2
        _kayparse_completion kayparse; echo "${COMPREPLY[@]}" """
    assert in_shell("bash", script) == ["time-flies"]


def test_zsh():
    # The real compadd works only at a prompt.
    script = """compdef() { :; }; compadd() { print -l $completions; }
        eval "$(_KAYPARSE_COMPLETE=zsh_source kayparse)"
        words=(kayparse parse time-f) CURRENT=3; _kayparse_completion"""
    assert in_shell("zsh", script) == ["time-flies"]


def test_fish():
    script = """_KAYPARSE_COMPLETE=fish_source kayparse | source
        complete -C 'kayparse parse time-f'; complete -C 'kayparse parse time-flies pets.'"""
    assert in_shell("fish", script) == ["time-flies", "pets.kay"]
