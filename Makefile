PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: dataset test quick lint reproduce bench lock clean

dataset: $(VENV)/run.installed
	$(BIN)/snakemake

test: $(VENV)/dev.installed
	$(BIN)/pytest --numprocesses auto

quick: $(VENV)/dev.installed
	$(BIN)/pytest --numprocesses auto -m "not slow"

lint: $(VENV)/dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" snakefmt --check Snakefile workflow
	$(BIN)/mypy

reproduce: $(VENV)/run.installed
	$(BIN)/canalpipe reproduce results

bench: $(VENV)/dev.installed
	$(BIN)/python -m benchmarks $(ONLY)

# Needs uv. Keeps the present pins where pyproject.toml still allows them.
LOCK := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate
lock:
	$(LOCK) pyproject.toml --group install -o requirements/run.txt
	$(LOCK) --group dev -c requirements/run.txt -o requirements/dev.txt

clean:
	rm -rf .canalpipe .snakemake

$(VENV)/run.installed: requirements/run.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("canalpipe needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(PIP) --no-deps -r requirements/run.txt
	$(PIP) --no-deps --no-build-isolation -e .
	touch $@

$(VENV)/dev.installed: $(VENV)/run.installed requirements/dev.txt
	$(PIP) --no-deps -r requirements/dev.txt
	touch $@
