"""--cluster, on Dask clusters that the tests start on the loopback interface."""

import os
import pickle
import shutil
import socket
import sys

import pytest

from kayparse.cli.inputs import load_rules
from kayparse.cli.options import Options
from kayparse.cli.parallel import Portable, cluster
from kayparse.cli.parallel.batches import pack

distributed = pytest.importorskip("distributed")

FUNCTIONS = """\
import os
from kayparse.lingol import critic
from neighbour import SCORE

@critic("NP")
def judge(phrase, noun):
    if "deadly" in str(noun.words):
        os._exit(9)
    return SCORE / ("faulty" not in str(noun.words))
"""


def local_cluster(**settings):
    return distributed.LocalCluster(
        host="127.0.0.1",
        protocol="tcp",
        scheduler_port=0,
        dashboard_address=None,
        worker_dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        **settings,
    )


@pytest.fixture(scope="module")
def address():
    with local_cluster(n_workers=2, threads_per_worker=2, processes=False) as running:
        yield running.scheduler_address


@pytest.fixture
def rules(write):
    """Arguments for rules in several files, with functions in several files."""
    os.mkdir("mine")
    write("mine/main.kay", "%goal S\n%include nouns.kay\nNP.1 V.1 = S(1)\n")
    write("mine/nouns.kay", "N.1 = NP(1)\nA.1 = B(1)\nB.1 = A(1)\n")
    write("mine/neighbour.py", "SCORE = 3\n")
    return ["mine/main.kay", "--functions", write("mine/critics.py", FUNCTIONS)]


@pytest.mark.parametrize("command", ["parse", "rewrite"])
def test_a_cluster_gives_the_same_bytes(command, address, rules, kayparse):
    lines = "faulty/N v/V\nA\nbad/\n" + "".join(f"n{i}/N v/V\n" for i in range(200))
    arguments = [command, *rules, "--format", "json"]
    alone = kayparse(*arguments, stdin=lines)
    assert "mine/critics.py:9" in alone.err
    assert kayparse(*arguments, "--cluster", address, stdin=lines) == alone


def test_a_bundled_rule_set(address, kayparse):
    arguments = ["parse", "time-flies", "-s", "Time/N|V flies/NPL|VSG"]
    assert kayparse(*arguments, "--cluster", address) == kayparse(*arguments)


def test_the_rules_travel_without_their_files(rules):
    options = Options(rules[0], functions=rules[2], cluster="somewhere")
    shipped = pickle.dumps(Portable(load_rules(options), options))
    shutil.rmtree("mine")
    (analysis,) = pickle.loads(shipped).grammar.parse("dogs/N bark/V").analyses()
    assert (str(analysis.tree), analysis.score) == ("(S (NP (N dogs)) (V bark))", 3)


def test_a_worker_asks_for_the_rules_and_refuses_another_version():
    assert cluster.do_batch("new", None, pack([1])) is None
    done = pickle.loads(cluster.do_batch("new", ("0.0.0", b""), pack([1])))
    assert done.fault.endswith("and not 0.0.0")


def test_no_scheduler(kayparse, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        closed = f"tcp://127.0.0.1:{unheard.getsockname()[1]}"
        code, out, err = kayparse("parse", "pets.kay", "-s", "N V", "--cluster", closed)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert err.startswith(f"kayparse: error: no Dask scheduler answers at {closed}")


def test_no_workers(kayparse, monkeypatch):
    monkeypatch.setattr(cluster, "_SECONDS_WITHOUT_WORKERS", 0)
    with local_cluster(n_workers=0, processes=False) as empty:
        done = kayparse("parse", "pets.kay", "-s", "N V", "--cluster", empty.scheduler_address)
    assert (done.code, done.out) == (2, "")
    assert "waiting for a worker" in done.err
    assert "has had no worker" in done.err


def test_without_dask_the_message_says_what_to_install(address, kayparse, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    code, _, err = kayparse("parse", "pets.kay", "-s", "N V", "--cluster", address)
    assert code == 2
    assert "pip install distributed" in err


def test_jobs_and_a_cluster_do_not_mix(address, kayparse):
    code, _, err = kayparse("parse", "pets.kay", "--jobs", "2", "--cluster", address)
    assert code == 2
    assert "cannot be used together" in err


@pytest.mark.slow
def test_a_sentence_that_kills_workers_costs_no_other_its_result(rules, kayparse):
    import dask

    words = ["deadly" if i == 20 else f"n{i}" for i in range(40)]
    lines = "".join(f"{word}/N v/V\n" for word in words)
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        local_cluster(n_workers=2, threads_per_worker=1) as running,
    ):
        where = ["--cluster", running.scheduler_address]
        done = kayparse("parse", *rules, *where, "--format", "json", stdin=lines)
    statuses = ["error" if word == "deadly" else "ok" for word in words]
    assert [record["status"] for record in done.records] == statuses
    assert done.code == 2
