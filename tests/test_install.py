"""Each way of installing gives a command that finds the bundled rule sets."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

pytestmark = pytest.mark.install

CHECKOUT = Path(__file__).resolve().parent.parent


def run(*command, cwd):
    # Neither Python nor git may find its way back to the checkout.
    environment = {
        name: value
        for name, value in os.environ.items()
        if name != "PYTHONPATH" and not name.startswith("GIT_")
    }
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def source(tmp_path):
    """A copy of the project as it stands, committed or not."""
    folder = tmp_path / "source"
    for name in ("kayparse", "rulesets"):
        shutil.copytree(CHECKOUT / name, folder / name, ignore=shutil.ignore_patterns("*.pyc"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(CHECKOUT / name, folder)
    return folder


def install(folder, *what):
    """The path of the command in a new environment."""
    venv.create(folder / "env", symlinks=True)
    python = folder / "env" / "bin" / "python"
    run(sys.executable, "-m", "pip", "--python", python, "install", "--quiet", *what, cwd=folder)
    return python.with_name("kayparse")


def assert_parses_with_a_bundled_rule_set(command, folder):
    sentence = "小猫/N flies/VSG"  # drawing it needs every dependency that is imported late
    drawing = run(command, "parse", "time-flies", "-s", sentence, "--format", "tree", cwd=folder)
    assert "1 analysis" in drawing
    assert drawing.split()[-2:] == ["小猫", "flies"]


def test_from_a_wheel_built_from_the_source_archive(source, tmp_path):
    run(sys.executable, "-m", "hatchling", "build", "--target", "sdist", cwd=source)
    (archive,) = (source / "dist").glob("*.tar.gz")
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", archive, cwd=tmp_path)
    shutil.rmtree(source)
    (wheel,) = tmp_path.glob("kayparse-*.whl")
    assert_parses_with_a_bundled_rule_set(install(tmp_path, wheel), tmp_path)


def test_from_a_git_url(source, tmp_path):
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    run(*git, "init", "--quiet", cwd=source)
    run(*git, "add", ".", cwd=source)
    run(*git, "commit", "--quiet", "--no-gpg-sign", "--message", "Everything", cwd=source)
    command = install(tmp_path, f"git+{source.as_uri()}")
    shutil.rmtree(source)
    assert_parses_with_a_bundled_rule_set(command, tmp_path)


def test_an_editable_install_reads_the_rule_sets_of_the_checkout(source, tmp_path):
    command = install(tmp_path, "--editable", source)
    (source / "rulesets" / "time-flies.kay").write_text("A.1 = EDITED(1)\n%goal EDITED\n")
    assert run(command, "parse", "time-flies", "-s", "A", cwd=tmp_path) == "(EDITED (A))\n"
