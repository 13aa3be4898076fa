PYTHON ?= python3
CORES ?= all
WINDOWS_RIG ?= $(or $(FISHREF_REFERENCE),../shared)/tools/windows-python
BIN := .venv/bin
READY := .venv/.ready
PYTEST := pytest --numprocesses auto --dist loadgroup
PIN := $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate
# The path of Windows' Python is an awkward one on purpose.
WINE := build/Windows 環境

.PHONY: all test slow-test oldest-test windows-test slurm-test lint validate bench docs messages pins

all: $(READY)
	@$(BIN)/fishref run --cores $(CORES)

$(READY): requirements.txt pyproject.toml
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "fishref needs Python 3.11 or later: run make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

test: $(READY)
	$(BIN)/$(PYTEST) -m "not slow and not windows"

slow-test: $(READY)
	$(BIN)/$(PYTEST) -m slow

oldest-test: $(READY)
	test -x .venv-oldest/bin/python || $(BIN)/python -m venv .venv-oldest
	.venv-oldest/bin/python -m pip install --quiet --requirement requirements-oldest.txt
	.venv-oldest/bin/python -m pip install --quiet --no-deps --editable .
	.venv-oldest/bin/$(PYTEST) -m "not slow and not windows" -W ignore::DeprecationWarning
	.venv-oldest/bin/$(PYTEST) -m slow tests/test_plain_snakemake.py

windows-test: $(READY)
	@test -f "$(WINDOWS_RIG)" || { echo "There is no $(WINDOWS_RIG). Set WINDOWS_RIG; see docs/windows.md."; exit 1; }
	$(BIN)/hatchling build --clean --target wheel --directory build/wheel
	PATH="$(CURDIR)/$(BIN):$$PATH" bash "$(WINDOWS_RIG)" "$(WINE)" build/wheel/*.whl
	FISHREF_WINDOWS_PYTHON="$(CURDIR)/$(WINE)/python" $(BIN)/pytest -m windows

slurm-test: $(READY)
	$(BIN)/pip install --quiet --constraint requirements.txt snakemake-executor-plugin-slurm
	tests/slurm.sh

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow/rules

validate: slow-test
	$(BIN)/python -m validation

bench: $(READY)
	$(BIN)/python -m benchmarks

docs: $(READY)
	$(BIN)/python -m docs.generate

messages: $(READY)
	$(BIN)/python -m docs.messages

pins: $(READY)
	$(PIN) --extra dev pyproject.toml --output-file requirements.txt
	$(PIN) --extra test --resolution lowest-direct pyproject.toml --output-file requirements-oldest.txt
