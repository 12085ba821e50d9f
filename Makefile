PYTHON ?= python3
BIN := .venv/bin

# Without cached bytecode every server that a test starts compiles its libraries anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install run quick test lint bench reference pictures

PIP := $(BIN)/python -m pip install --quiet --no-compile --disable-pip-version-check --editable

install: .venv/installed

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/runs: requirements.txt pyproject.toml | $(BIN)/python
	$(PIP) .
	touch $@

.venv/installed: requirements.txt pyproject.toml | $(BIN)/python
	$(PIP) ".[dev]"
	touch .venv/runs $@

run: .venv/runs
	$(BIN)/trafoscope serve $(ARGS)

# The rules, limits and roles, and the readers' notation: no browser, server process or demo.
QUICK := tests/analytics/methods/dga tests/analytics/methods/health/test_scheme.py \
	tests/analytics/fleet/verdict/test_rules.py tests/analytics/records/readers/notation \
	tests/server/test_roles.py

quick: install
	OMP_NUM_THREADS=1 $(BIN)/python -m pytest --quiet --exitfirst $(QUICK) $(ARGS)

test: install
	OMP_NUM_THREADS=1 $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --any-exprs-report .mypy_cache/report
	$(BIN)/python -m tools.any_share .mypy_cache/report/any-exprs.txt
	$(BIN)/lint-imports

reference: install
	$(BIN)/python -m tools.reference

pictures: install
	TRAFOSCOPE_PICTURES=docs/pictures $(BIN)/python -m pytest --quiet tests/browser/test_walkthrough.py

bench: install
	$(BIN)/python -m benchmarks $(ARGS)
