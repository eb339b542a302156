PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
QUICKFIX_VERSION := $(shell sed -n 's/.*"quickfix==\([0-9.]*\)".*/\1/p' pyproject.toml)
QUICKFIX := quickfix==$(QUICKFIX_VERSION)

.PHONY: install tools quickfix bytecode demo test lint bench soak

install: .venv/.installed
tools: .venv/.tools
quickfix: .venv/.quickfix-$(QUICKFIX_VERSION)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(PIP) install --editable .
	touch $@

.venv/.dev: .venv/.installed
	$(PIP) install --editable ".[dev,dask]"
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
	$(BIN)/python -m benchmarks.judging
	$(BIN)/python -m benchmarks.startup

soak: .venv/.tools
	$(BIN)/python -m tests.faults.soak $(ARGS)
	LINKAGE_KILLS=100 $(BIN)/pytest --capture=no tests/faults/test_crashes.py
