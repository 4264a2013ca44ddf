# `make demo` and `make test` set everything up. They need Python 3.11+, a JDK 17+ and Maven.

PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --no-compile --disable-pip-version-check --constraint constraints.txt
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder
NEWEST_NEO4J ?= 2026.08.1
# A version for uv to find or fetch, or a path.
OLDEST_PYTHON ?= 3.11
NEWEST_PYTHON ?= 3.15
# The install is quicker without bytecode, so the first import must be free to write it.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo checked-kernels test test-newest test-networkx test-versions test-lowest test-newest-python lint bench wheel constraints tools

demo: tools .venv/.installed
	@$(BIN)/mincut demo

# Tests run the kernels with bounds checks, which are compiled apart.
checked-kernels: tools .venv/.installed-dev
	NUMBA_BOUNDSCHECK=1 $(BIN)/mincut compile

test: checked-kernels
	$(PYTEST) $(ARGS)

# The database tests again, on a calendar release under Cypher 25. JAVA_HOME must be a JDK 21 or newer.
test-newest: checked-kernels
	MINCUT_TEST_NEO4J=$(NEWEST_NEO4J) MINCUT_TEST_SETTINGS=db.query.default_language=CYPHER_25 \
	  $(PYTEST) -m database $(ARGS)

# Those of networkx's own tests that are too slow for `make test`, against the backend.
test-networkx: checked-kernels
	$(PYTEST) --dist load -m slow tests/backend $(ARGS)

# A few quick tests that use every dependency, at both ends of the supported versions.
test-versions: test-lowest test-newest-python

test-lowest: .venv/.installed-dev
	.ci/test_versions lowest $(OLDEST_PYTHON) --resolution lowest-direct

# The pinned numpy and scipy are the last for the oldest Python, and have no wheels for the newest.
test-newest-python: .venv/.installed-dev
	grep -Ev '^(numpy|scipy)==' constraints.txt | .ci/test_versions newest $(NEWEST_PYTHON) --constraint -

lint: tools .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python .ci/lint_bridge.py

# Prints every benchmark with its targets, and refreshes the figures in docs/performance.md.
bench: tools .venv/.installed-dev
	$(BIN)/mincut compile
	$(BIN)/python -m benchmarks --publish $(ARGS)

# A wheel in dist that carries the plugin's jar. A server needs no JDK to install it.
wheel: tools .venv/.installed-dev
	$(BIN)/python .ci/build_wheel.py dist

# Pins the newest version of every dependency.
constraints:
	$(PYTHON) -m venv --clear build/pins
	build/pins/bin/python -m pip install --quiet --editable '.[dev]'
	build/pins/bin/python -m pip freeze --exclude-editable > constraints.txt

tools:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
	  echo "This needs Python 3.11 or newer, and $(PYTHON) is not that. Install it with"; \
	  echo "'sudo apt install python3 python3-venv' or 'brew install python', or run make PYTHON=python3.12."; exit 1; }
	@command -v "$${JAVA_HOME:+$$JAVA_HOME/bin/}javac" >/dev/null || { \
	  echo "This needs a JDK, version 17 or newer. Install one with"; \
	  echo "'sudo apt install default-jdk-headless' or 'brew install openjdk', or point JAVA_HOME at one."; exit 1; }
	@command -v mvn >/dev/null || { \
	  echo "This needs Maven. Install it with 'sudo apt install maven' or 'brew install maven'."; exit 1; }

.venv/bin/pip: | tools
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | .venv/bin/pip
	$(PIP) --editable .
	@touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | .venv/bin/pip
	$(PIP) --editable '.[dev]'
	@touch $@ .venv/.installed
