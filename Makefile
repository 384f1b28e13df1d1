# Each target sets up a private environment in .venv first. On Windows, use the README's pip lines instead.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: app demo test test-slow test-firefox bytecode lint oldest messages benchmarks

EXAMS ?= output

app: $(VENV)/installed
	$(BIN)/gradekit app "$(EXAMS)"

demo: $(VENV)/installed
	$(BIN)/gradekit demo

# A file's tests stay in one process, since they share what is slow to make.
PYTEST = $(BIN)/python -m pytest -n auto --dist loadfile

test: bytecode
	$(PYTEST) -m "not slow"

# The rest of the sweeps, such as every template by every method, of which `test` runs a share.
test-slow: bytecode $(VENV)/axe/installed $(VENV)/pyodide/installed
	$(PYTEST) -m slow

# The jobs in a browser again, in Firefox. It needs firefox-esr and geckodriver on the PATH.
test-firefox: bytecode $(VENV)/axe/installed $(VENV)/pyodide/installed
	GRADEKIT_TEST_BROWSER=firefox $(PYTEST) -m slow tests/app tests/practice -k "not any_order"

$(VENV)/axe/installed: | $(BIN)/python
	npm install --silent --no-package-lock --prefix $(@D) axe-core@4.10
	touch $@

$(VENV)/pyodide/installed: gradekit/practice/runtime.py | $(BIN)/python
	npm install --silent --no-package-lock --prefix $(@D) pyodide@$$(sed -n 's/^VERSION = "\(.*\)"/\1/p' $<)
	touch $@

# Where Python is told to write no bytecode, each process that a test starts would compile the package again.
bytecode: $(VENV)/installed-dev
	$(BIN)/python -m compileall -q gradekit

lint: $(VENV)/installed-dev $(VENV)/eslint/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	NODE_PATH=$(abspath $(VENV))/eslint/node_modules $(VENV)/eslint/node_modules/.bin/eslint gradekit

$(VENV)/eslint/installed: | $(BIN)/python
	npm install --silent --no-package-lock --prefix $(@D) eslint@9 @eslint/js@9 globals@16
	touch $@

# The demo, and the tests that lean most on other packages, with the oldest versions that pyproject.toml allows.
oldest: $(VENV)/oldest/installed
	cd $(VENV)/oldest && rm -rf output && bin/gradekit demo --engine typst && bin/gradekit --help >/dev/null
	$(VENV)/oldest/bin/python -m pytest -q tests/files tests/tables \
		tests/lms/test_ordinary_files.py tests/lms/test_real_moodle.py tests/typeset/test_joining.py
	$(VENV)/oldest/bin/python -m pytest -q tests/exams/test_other_units.py -k gerber
	$(VENV)/oldest/bin/python -m pytest -q tests/scanning/test_files.py tests/app/test_guard.py -k "not real_server"

$(VENV)/oldest/installed: pyproject.toml | $(BIN)/python
	$(PYTHON) -m venv --clear $(@D)
	sed -n '/^dependencies/,/^]/s/^ *"\([^>]*\)>=\(.*\)",/\1==\2/p' pyproject.toml >$(@D)/versions.txt
	$(@D)/bin/python -m pip install --quiet --requirement $(@D)/versions.txt --editable . hypothesis openpyxl pytest
	touch $@

# Every sentence that a student reads, as a catalogue to translate.
messages: $(VENV)/installed-dev
	$(BIN)/pybabel --quiet extract --mapping-file pyproject.toml --output-file output/messages.pot gradekit problem_templates

benchmarks: $(VENV)/installed-benchmark $(VENV)/pyodide/installed
	for script in benchmarks/*.py; do $(BIN)/python -m benchmarks.$$(basename $$script .py) || exit; done

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gradekit needs Python 3.11 or later.")'
	$(PYTHON) -m venv $(VENV) || { rm -f $@; exit 1; }

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@ $(VENV)/installed
