PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
# constraints.txt has the exact version of every package. pyproject.toml has only the lowest that works.
INSTALL := $(PIP) install --constraint constraints.txt
QUICKFIX_VERSION := $(shell sed -n 's/^quickfix==//p' constraints.txt)
QUICKFIX := quickfix==$(QUICKFIX_VERSION)
# Databento's library needs a Python older than 3.15, so a newer one goes without it.
DBN = $(shell $(BIN)/python -c 'import sys; print("dbn" * (sys.version_info < (3, 15)))')

.PHONY: install tools quickfix bytecode demo test lint bench soak lock

install: .venv/.installed
tools: .venv/.tools
quickfix: .venv/.quickfix-$(QUICKFIX_VERSION)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
		echo "Linkage needs Python 3.11 or later, and $(PYTHON) is not that. Name another: make PYTHON=python3.13" >&2; exit 1; }
	$(PYTHON) -m venv .venv

# An install also builds the compiled wire path, so it is repeated when that source changes.
.venv/.installed: pyproject.toml constraints.txt $(wildcard hatch_build.py linkage/fix/c/*) | $(BIN)/python
	$(INSTALL) --editable ".$(DBN:%=[%])"
	touch $@

.venv/.dev: .venv/.installed
	$(INSTALL) --editable ".[dev,dask$(DBN:%=,%)]"
	touch $@

# Without optimisation it compiles in half the time. Kept out of pip's cache, so that no benchmark gets this build.
.venv/.quickfix-$(QUICKFIX_VERSION): | $(BIN)/python
	@echo "Compiling quickfix, which takes a few minutes."
	CFLAGS="-O0 -g0" CXXFLAGS="-O0 -g0" $(PIP) wheel --no-cache-dir --wheel-dir .venv/wheels $(QUICKFIX)
	touch $@

.venv/.tools: .venv/.dev .venv/.quickfix-$(QUICKFIX_VERSION)
	$(PIP) install --no-index --find-links .venv/wheels $(QUICKFIX)
	touch $@

demo: install
	@$(BIN)/linkage demo $(ARGS)

# The tests start hundreds of processes, each of which would parse the source again where
# PYTHONDONTWRITEBYTECODE is set.
bytecode: | $(BIN)/python
	$(BIN)/python -m compileall -q linkage simulators migrations

# More workers than cores, since many tests wait on real timers.
test: .venv/.tools bytecode
	$(BIN)/pytest --numprocesses 5 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The relays that the hub is measured against get an optimised quickfix of their own.
.venv/relay/.installed:
	$(PYTHON) -m venv .venv/relay
	.venv/relay/bin/python -m pip install --quiet --disable-pip-version-check $(QUICKFIX)
	touch $@

bench: .venv/.dev .venv/relay/.installed
	$(BIN)/python -m benchmarks.routing --relay-python .venv/relay/bin/python $(ARGS)
	$(BIN)/python -m benchmarks.slow_disk
	$(BIN)/python -m benchmarks.judging
	$(BIN)/python -m benchmarks.planning
	$(BIN)/python -m benchmarks.startup
	$(BIN)/python -m benchmarks.audit --ten-times
	$(BIN)/python -m benchmarks.opra_feed
	$(BIN)/python -m benchmarks.market
	$(BIN)/python -m benchmarks.pages

# Each rulebook gets 10,000 seeds: half on the compiled wire path, and half on the Python one.
soak: .venv/.tools
	$(BIN)/python -m tests.faults.soak --seeds 5000 $(ARGS)
	LINKAGE_PURE_PYTHON=1 $(BIN)/python -m tests.faults.soak --first 5000 --seeds 5000 $(ARGS)
	$(BIN)/python -m tests.wire.fuzz_compiled --seconds 600
	LINKAGE_KILLS=100 $(BIN)/pytest --capture=no tests/faults/test_crashes.py

# Writes constraints.txt again, keeping each version that still fits. ARGS=--upgrade takes the newest.
lock: .venv/.dev
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header --no-annotate \
		--output-file constraints.txt pyproject.toml $(ARGS)
