PYTHON ?= python3
BIN := .venv/bin
# Each stamp records an install, so that a second run starts at once.
RUNTIME := .venv/runtime-installed
DEV := .venv/dev-installed

.PHONY: demo test test-install lint format clean

demo: $(RUNTIME)
	$(BIN)/kayparse parse time-flies corpora/time-flies.txt --format tree

test: $(DEV)
	$(BIN)/pytest -n auto --dist worksteal

test-install: $(DEV)
	$(BIN)/pytest -n auto -m install tests/test_install.py

lint: $(DEV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

format: $(DEV)
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

clean:
	rm -rf .venv .hypothesis .mypy_cache .pytest_cache .ruff_cache build dist

$(BIN)/pip:
	$(PYTHON) -m venv .venv

$(RUNTIME): pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(DEV): pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@ $(RUNTIME)
