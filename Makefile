# Each target makes the virtual environment that it needs. The README has the plain commands.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
CONSTRAINTS ?= constraints.txt
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c $(CONSTRAINTS)

.PHONY: run generate test test-all test-lowest lint static bench

run: $(VENV)/.base
	$(BIN)/tracespec generate spec/glassbr
	$(BIN)/glassbr data/glassbr/pane.toml

generate: $(VENV)/.base
	$(BIN)/tracespec generate

test: $(VENV)/.dev
	$(BIN)/python -m pytest -n auto --dist worksteal

test-all: $(VENV)/.dev
	TRACESPEC_NET=all $(BIN)/python -m pytest -n auto --dist worksteal

# The lowest tools may give other bytes than those committed, so they regenerate a copy of the
# project. No test is then left out. The lowest libraries have no wheels for the latest Python.
test-lowest: PYTHON = python3.11
test-lowest:
	rm -rf build/lowest
	mkdir -p build/lowest
	cp -R $(filter-out build dist $(VENV),$(wildcard *)) build/lowest
	$(MAKE) -C build/lowest generate PYTHON=$(PYTHON) VENV=.venv CONSTRAINTS=constraints-lowest.txt
	$(MAKE) -C build/lowest test VENV=.venv CONSTRAINTS=constraints-lowest.txt

lint: static
	$(BIN)/tracespec generate --check

static: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: $(VENV)/.bench
	$(BIN)/python tests/benchmarks/run.py $(NAMES)

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml $(CONSTRAINTS) | $(VENV)/pyvenv.cfg
	$(INSTALL) -e .
	touch $@

$(VENV)/.dev $(VENV)/.bench: $(VENV)/.%: pyproject.toml $(CONSTRAINTS) | $(VENV)/pyvenv.cfg
	$(INSTALL) -e ".[$*]"
	touch $@ $(VENV)/.base
