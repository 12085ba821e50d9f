PYTHON ?= python3
BIN := .venv/bin

# Without cached bytecode every server that a test starts compiles its libraries anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install run test lint bench reference

install: .venv/installed

.venv/installed: requirements.txt pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --disable-pip-version-check --editable ".[dev]"
	touch $@

run: install
	$(BIN)/trafoscope serve $(ARGS)

test: install
	OMP_NUM_THREADS=1 $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

reference: install
	$(BIN)/python -m tools.reference

bench: install
	$(BIN)/python -m benchmarks $(ARGS)
