PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-slow test-servers lint

demo: .venv/.has-base
	$(BIN)/clirsearch demo

test: .venv/.has-test
	$(BIN)/pytest -n auto

test-slow: .venv/.has-test
	$(BIN)/pytest -n auto -m 'slow and not java'

test-servers: .venv/.has-test
	$(BIN)/pytest -n auto -m java

lint: .venv/.has-test .venv/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.$(if $(filter base,$*),,[$*])'
	touch $@
