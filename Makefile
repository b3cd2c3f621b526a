PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python requirements/install.py --no-deps
UV := PATH="$(abspath $(BIN)):$$PATH" uv
# uv compiles no module ahead of time, so Python must keep each as it first imports it.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: dataset test quick lint reproduce bench lowest lock clean

dataset: $(VENV)/run.installed
	$(BIN)/canalpipe build

test: $(VENV)/dev.installed
	$(BIN)/pytest --numprocesses auto

quick: $(VENV)/dev.installed
	$(BIN)/pytest --numprocesses auto -m "not slow"

lint: $(VENV)/dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" snakefmt --check Snakefile workflow examples
	$(BIN)/mypy

reproduce: $(VENV)/run.installed
	$(BIN)/canalpipe reproduce results

bench: $(VENV)/dev.installed
	$(BIN)/python -m benchmarks $(ONLY)

# The tests against the lowest versions that pyproject.toml allows, in an environment of their own.
LOWEST := .venv-lowest
lowest: $(VENV)/run.installed
	$(PYTHON) -m venv --without-pip --clear $(LOWEST)
	$(UV) pip compile --quiet --python $(LOWEST) --resolution lowest-direct --only-binary :all: \
		--no-binary connection-pool pyproject.toml -o $(LOWEST)/lowest.txt
	$(UV) pip install --quiet --python $(LOWEST) -r $(LOWEST)/lowest.txt --group install --group dev -e .
	$(LOWEST)/bin/pytest --numprocesses auto $(ONLY)

# Keeps the present pins where pyproject.toml still allows them.
LOCK := $(UV) pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate
lock:
	$(LOCK) pyproject.toml --group install -o requirements/run.txt
	$(LOCK) --group dev -c requirements/run.txt -o requirements/dev.txt

clean:
	rm -rf .canalpipe .snakemake

$(VENV)/run.installed: requirements/run.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("canalpipe needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv --without-pip $(VENV)
	$(INSTALL) -r requirements/run.txt
	$(INSTALL) --no-build-isolation -e .
	touch $@

$(VENV)/dev.installed: $(VENV)/run.installed requirements/dev.txt
	$(INSTALL) -r requirements/dev.txt
	touch $@
