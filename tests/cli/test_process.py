"""What only a real process shows: pipes, signals, terminals and encodings."""

import os
import signal
import subprocess
import sys

import pytest

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


def test_each_sentence_is_answered_before_the_next_is_read(start):
    process = start("parse", "pets.kay")
    for word in ("dogs", "cats"):
        print(f"{word}/N sleep/V", file=process.stdin, flush=True)
        assert process.stdout.readline() == f"(S (NP (N {word})) (V sleep))\n"
    assert process.communicate() == ("", "")
    assert process.returncode == 0


@posix_only
@pytest.mark.parametrize("name", ["bracket", "json", "tree"])
def test_a_vast_listing_streams_and_ends_quietly_when_the_pipe_closes(name, start):
    process = start("parse", "catalan.kay", "-s", "A " * 30, "--all", "--format", name)
    assert len(process.stdout.read(1000)) == 1000
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == ("", 141)


@posix_only
def test_ctrl_c_ends_quietly(start):
    process = start("parse", "pets.kay")
    print("dogs/N bark/V", file=process.stdin, flush=True)
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert (process.wait(), process.stderr.read()) == (130, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_one_line(start):
    with open("/dev/full", "w") as full:
        process = start("parse", "pets.kay", "-s", "N V", stdout=full)
    (message,) = process.communicate()[1].splitlines()
    assert message.startswith("kayparse: error: ")
    assert process.returncode == 2


@posix_only
def test_a_terminal_gets_a_drawing(start):
    ours, theirs = os.openpty()
    with open(ours, encoding="utf-8") as terminal, open(theirs, "w") as output:
        assert start("parse", "pets.kay", "-s", "N V", stdout=output).wait() == 0
        assert [terminal.readline() for _ in range(2)] == ["1: N V\n", "1 analysis\n"]


def test_an_ascii_output_gets_escapes(start):
    sentences = ["-s", "猫/N 睡/V", "-s", "猫/"]
    ascii_only = {"PYTHONIOENCODING": "ascii"}
    process = start("parse", "pets.kay", *sentences, "--format", "tree", env=ascii_only)
    out, err = process.communicate()
    assert (out + err).isascii()
    assert "\\u732b  \\u7761" in out
    assert "    \\u732b/" in err


def test_the_bytes_do_not_depend_on_the_hash_seed(start):
    arguments = ["rewrite", "catalan.kay", "-s", "A|S|B A A|C A", "--all", "--format", "json"]
    runs = [start(*arguments, env={"PYTHONHASHSEED": seed}) for seed in "123"]
    (only,) = {process.communicate() for process in runs}
    assert '"status": "ok"' in only[0]


def test_start_up_imports_nothing_that_the_run_does_not_use():
    script = (
        "import sys\n"
        "from kayparse.cli.group import run_command_line\n"
        "run_command_line(['parse', 'pets.kay', '-s', 'N V'])\n"
        "print(*sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    tree, modules = output.splitlines()
    assert tree == "(S (NP (N)) (V))"
    unused = {"wcwidth", "regex", "json", "importlib.metadata", "kayparse.cli.rewrite"}
    assert unused.isdisjoint(modules.split())
