PYTHON ?= python3
BIN := .venv/bin

.PHONY: install tools demo test lint bench soak

install: .venv/.installed
tools: .venv/.tools

.venv/.installed: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

# quickfix compiles from source, in a minute or two without optimisation. Kept out of pip's cache, so that
# the benchmarks never get this build.
.venv/.tools: .venv/.installed
	@echo "Installing the test tools. Compiling quickfix takes a few minutes."
	CFLAGS="-O0 -g0" CXXFLAGS="-O0 -g0" $(BIN)/python -m pip install --quiet --disable-pip-version-check \
		--no-cache-dir --editable ".[dev,quickfix,dask]"
	touch $@

demo: install
	@$(BIN)/linkage demo $(ARGS)

test: .venv/.tools
	$(BIN)/pytest --numprocesses 3 --dist loadfile $(ARGS)

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The relays that the hub is measured against get an optimised quickfix of their own.
.venv/relay/.installed:
	$(PYTHON) -m venv .venv/relay
	.venv/relay/bin/python -m pip install --quiet --disable-pip-version-check $$(grep -o 'quickfix==[0-9.]*' pyproject.toml)
	touch $@

bench: .venv/.tools .venv/relay/.installed
	$(BIN)/python -m benchmarks.routing --relay-python .venv/relay/bin/python $(ARGS)
	$(BIN)/python -m benchmarks.judging
	$(BIN)/python -m benchmarks.startup

soak: .venv/.tools
	$(BIN)/python -m tests.faults.soak $(ARGS)
	LINKAGE_KILLS=100 $(BIN)/pytest --capture=no tests/faults/test_crashes.py
