PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-quick test-lowest lint schema bench image-check browsers

run: .venv/run.stamp
	$(BIN)/python app.py $(ARGS)

test: .venv/dev.stamp
	scripts/get-chromium.sh $(BIN)/python
	$(BIN)/python -m pytest -n 2 --dist worksteal $(ARGS)

test-quick: .venv/dev.stamp
	$(BIN)/python -m pytest -n 2 --dist worksteal --ignore=tests/browser $(ARGS)

test-lowest:
	scripts/check-lowest.sh $(PYTHON) $(ARGS)

lint: .venv/dev.stamp node_modules/stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m scripts.schema | diff - assets/js/schema.d.ts
	node_modules/.bin/tsc
	node_modules/.bin/biome ci --error-on-warnings

schema: .venv/run.stamp
	$(BIN)/python -m scripts.schema > assets/js/schema.d.ts

bench: .venv/dev.stamp
	scripts/get-chromium.sh $(BIN)/python
	$(BIN)/python -m benchmarks $(ARGS)

image-check: .venv/dev.stamp
	scripts/get-chromium.sh $(BIN)/python
	scripts/check-image.sh $(BIN)

browsers: .venv/dev.stamp
	scripts/get-browsers.sh
	xvfb-run -a -s "-screen 0 1400x1000x24" $(BIN)/python -m pytest tests/engines/journey.py $(ARGS)

.venv/run.stamp: requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "GRASPA needs Python 3.11 or later; name one with PYTHON=")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@

.venv/dev.stamp: requirements-dev.txt .venv/run.stamp
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	touch $@

node_modules/stamp: package.json
	npm install --silent --no-package-lock --no-audit --no-fund
	touch $@
