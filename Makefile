PYTHON ?= python3
BIN := .venv/bin
# Compiled first, for the tests that start a process.
PYTEST := $(BIN)/python -m compileall -q tablegen && OPENBLAS_NUM_THREADS=1 \
	$(BIN)/pytest -q --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

.PHONY: booklet test test-quick lint bench clean

booklet: .venv/installed-product
	@$(BIN)/tablegen build

test: .venv/installed-test
	$(PYTEST)

test-quick: .venv/installed-test
	$(PYTEST) -m "not long"

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-bench
	$(BIN)/python -m benchmarks

clean:
	rm -rf .venv output/*

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed-product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@
