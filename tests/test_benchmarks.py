"""The benchmark's harness gives right answers and clear skips. Nothing here is timed."""

import sys
from importlib import import_module
from pathlib import Path

import pytest
from click.testing import CliRunner

FOLDER = Path(__file__).resolve().parent.parent / "benchmarks"


@pytest.fixture
def module(monkeypatch):
    monkeypatch.syspath_prepend(FOLDER)
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    yield import_module
    for file in FOLDER.glob("*.py"):
        sys.modules.pop(file.stem, None)


@pytest.mark.parametrize("name", ["kayparse", "nltk", "lark", "marpa"])
def test_each_parser_is_read_for_the_right_counts(name, module):
    work = module("workloads").attachment(6)
    work = work._replace(sentences=[*work.sentences, "N V", "N N N", "N V unknown"])
    try:
        run = getattr(module("peers"), f"run_{name}")(work)
    except module("measure").Skipped as reason:
        pytest.skip(str(reason))
    assert run.counts == [429, 0, 0, 0]


def test_a_section_without_its_data_says_so(module):
    done = CliRunner().invoke(module("run").main, ["--only", "atis"])
    assert done.exit_code == 0
    assert "Skipped: it needs atis.cfg" in done.output


def test_a_wrong_answer_fails_the_run(module, tmp_path):
    (tmp_path / "atis.cfg").write_text("S -> 'a'\n")
    (tmp_path / "atis_sentences.txt").write_text("2 : a\n")
    done = CliRunner().invoke(module("run").main, [str(tmp_path), "--only", "atis"])
    assert done.exit_code == 1
    assert "counts 1, not 2, for: a" in done.output
