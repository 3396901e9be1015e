PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: demo test lint

demo: .venv/installed
	$(BIN)/v2xbridge stress brake-warning --set output.conflicts=false --out results/demo \
		--along channel.latency=0.25:4 --along channel.outages.all.duration=1:10

# The short run compiles the kernels once, before several processes would each do it.
test: .venv/installed-dev
	$(BIN)/python -m compileall -q apps bridge messages netsim_adapters
	$(BIN)/v2xbridge run no-ad-zone --set duration=5 --set channel.loss=0.1 \
		--out .venv/warm-up --overwrite >/dev/null
	$(BIN)/python -m pytest -q -n auto --dist worksteal --durations 15

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/mypy --platform darwin --cache-dir .mypy_cache/darwin
	$(BIN)/lint-imports

.venv/installed: pyproject.toml constraints.txt
	bash .ci/packages libgl1 libx11-6 libxext6 libxrender1 libatomic1
	$(PYTHON) -m venv .venv
	$(INSTALL) -e .
	touch $@

.venv/installed-dev: .venv/installed
	$(INSTALL) -e ".[dev,dask,pcap]"
	touch $@
