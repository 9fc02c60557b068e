"""The progress bar, in a real terminal, and the summary."""

import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from kayparse.cli import progress
from kayparse.cli.group import run_command_line

GOOD, BAD = "dogs/N bark/V\n", "bark/V\n"
TREE = "(S (NP (N dogs)) (V bark))"


def test_a_long_run_ends_with_a_summary_and_a_pipe_gets_no_bar(kayparse, monkeypatch):
    monkeypatch.setattr(progress, "_DELAY", 0)
    lines = "A\n" * 1000 + "B\n" * 3 + ("A " * 40 + "\n") * 2 + "A/\n"
    err = kayparse("parse", "catalan.kay", "--max-work", "500", stdin=lines).err
    assert err.endswith(
        "\nkayparse: 1,006 sentences: 1,000 parsed, 3 not parsed, 2 incomplete, 1 error\n"
    )
    assert "\r" not in err


def test_long_means_a_hundred_sentences(kayparse):
    assert kayparse("parse", "pets.kay", stdin=GOOD * 99).err == ""
    summary = "kayparse: 100 sentences: 100 parsed, 0 not parsed, 0 incomplete\n"
    assert kayparse("parse", "pets.kay", stdin=GOOD * 100).err == summary


@pytest.fixture
def on_terminal(monkeypatch):
    """Run with both streams on one terminal, 50 columns wide; gives all that it was sent."""
    termios = pytest.importorskip("termios")
    import fcntl
    import struct

    monkeypatch.setattr(progress, "_DELAY", 0)
    monkeypatch.setattr(progress, "_INTERVAL", 0)

    def read_all(descriptor):
        sent = b""
        with suppress(OSError), open(descriptor, "rb", buffering=0) as terminal:
            while chunk := terminal.read(4096):
                sent += chunk
        return sent

    def run(*arguments, encoding="utf-8"):
        ours, theirs = os.openpty()
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 50, 0, 0))
        with ThreadPoolExecutor(1) as reader:
            sent = reader.submit(read_all, ours)
            with open(theirs, "w", encoding=encoding) as stream, monkeypatch.context() as patch:
                patch.setattr(sys, "stdout", stream)
                patch.setattr(sys, "stderr", stream)
                run_command_line(["parse", "pets.kay", "--format", "bracket", *arguments])
        return sent.result().decode(encoding)

    return run


def as_seen(sent):
    rows = []
    for line in sent.split("\n"):
        row = ""
        for part in line.split("\r"):
            row = part + row[len(part) :]
        rows.append(row.rstrip())
    return rows


def test_the_bar_leaves_no_trace_among_results_and_notes(on_terminal, write, kayparse):
    file = write("s.txt", GOOD + BAD + GOOD * 2)
    sent = on_terminal(file)
    assert re.findall(r"(\d+)%\|", sent) == ["25", "50", "75", "100"]
    assert all(len(part) < 50 for part in sent.split("\r") if "%|" in part)
    notes = kayparse("parse", "pets.kay", file).err.splitlines()
    summary = "kayparse: 4 sentences: 3 parsed, 1 not parsed, 0 incomplete"
    assert as_seen(sent) == [TREE, *notes, TREE, TREE, summary, ""]


def test_the_bar_spans_all_the_files(on_terminal, write):
    one, two = write("one.txt", GOOD), write("two.txt", GOOD * 2)
    sent = on_terminal(one, one, two, encoding="ascii")
    assert re.findall(r"(\d+)%\|", sent) == ["25", "50", "75", "100"]


def test_input_of_unknown_length_gets_a_counter(on_terminal):
    sent = on_terminal("-s", GOOD, "-s", GOOD)
    assert "\r2 sentences, " in sent
    assert "%" not in sent


def test_the_bar_can_be_turned_off(on_terminal, write):
    assert on_terminal(write("s.txt", GOOD), "--no-progress") == TREE + "\r\n"
