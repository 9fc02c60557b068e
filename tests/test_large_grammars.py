"""The published parse counts of two large context-free grammars, from NLTK's large_grammars."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize(("name", "sentences"), [("atis", 98), ("commandtalk", 162)])
def test_published_counts(name, sentences, data_folder):
    lines = (data_folder / f"{name}_sentences.txt").read_text(encoding="latin-1").splitlines()
    published = [" ".join(line.split()) for line in lines if line[:1].isdigit()]
    assert len(published) == sentences

    rules = data_folder / f"{name}.cfg"
    done = subprocess.run(
        [sys.executable, "-m", "kayparse", "parse", rules, "--format", "count"],
        input="".join(line.split(" : ", 1)[1] + "\n" for line in published),
        capture_output=True,
        encoding="utf-8",
    )
    assert done.stdout.splitlines() == published
    assert done.returncode == 1  # each set holds sentences that its grammar rejects
