PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
READY := .venv/.ready

.PHONY: all test lint validate bench slurm-test docs messages pins

all: $(READY)
	$(BIN)/snakemake --cores $(CORES)

$(READY): requirements.txt pyproject.toml
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "fishref needs Python 3.11 or later: run make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

test: $(READY)
	$(BIN)/pytest --numprocesses auto --dist loadgroup -m "not slow"

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakemake --lint
	$(BIN)/snakefmt --check Snakefile workflow/rules

validate: $(READY)
	$(BIN)/pytest --numprocesses auto --dist loadgroup -m slow
	$(BIN)/python -m validation

bench: $(READY)
	$(BIN)/python -m benchmarks

slurm-test: $(READY)
	$(BIN)/pip install --quiet --constraint requirements.txt snakemake-executor-plugin-slurm
	tests/slurm.sh

docs: $(READY)
	$(BIN)/python -m docs.generate

messages: $(READY)
	$(BIN)/python -m docs.messages

pins: $(READY)
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		--extra dev pyproject.toml --output-file requirements.txt
