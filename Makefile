# A thin front for CMake. Each target first installs the Debian packages that it lacks.
BUILD ?= build
CMAKE_FLAGS ?=
BENCH_FLAGS ?=
# Debian's own Python, which sees Debian's pytest.
PYTHON ?= /usr/bin/python3

configure = cmake -S . -B $(BUILD) --log-level=WARNING \
            $(if $(wildcard $(BUILD)/CMakeCache.txt),,-G Ninja) $(CMAKE_FLAGS)
compile = cmake --build $(BUILD) --parallel $(shell nproc) --target
# The Python package is built in the same folder, for a virtual environment that is kept there.
venv = $(abspath $(BUILD))/venv
make_venv = PYTHON=$(PYTHON) scripts/python-env $(venv) python/test-requirements.txt
with_python = -DSTANDOFF_PYTHON=ON -DPython_EXECUTABLE=$(venv)/bin/python
venv_python = PYTHONPATH=$(abspath $(BUILD))/python $(venv)/bin/python
# The outlets of this game are made up.
demo_game = demo/poland.csv --outlets demo/made_up_outlets.csv --brand Acorn \
            --sites demo/poland.csv -R 20km --max-travel 60km

.PHONY: all demo test bench bench-python bench-peers lint fuzz sanitize wheel deb check-install \
        check-arm clean
.NOTPARALLEL:

all:
	@scripts/install-packages build
	$(configure)
	$(compile) standoff

demo: all
	$(BUILD)/standoff solve demo/poland.csv -R 20km -o $(BUILD)/demo.html -o $(BUILD)/demo.svg \
	  -o $(BUILD)/demo.geojson
	$(BUILD)/standoff plan $(demo_game) --open 3 --rival-opens 2 --quiet \
	  -o $(BUILD)/plan.html -o $(BUILD)/plan.xlsx
	@echo
	@echo "To see the maps, open demo.html and plan.html of $(abspath $(BUILD)) in a browser."
	@echo "To move the sites yourself and watch the rival answer, run:"
	@echo "  $(BUILD)/standoff explore $(demo_game)"

test:
	@scripts/install-packages build test python
	@$(make_venv)
	$(configure) -DSTANDOFF_TESTS=ON $(with_python)
	$(compile) standoff standoff_tests standoff_python
	$(BUILD)/standoff_tests --gtest_brief=1
	STANDOFF=$(abspath $(BUILD))/standoff $(PYTHON) -m pytest -q -rs tests/cli
	STANDOFF=$(abspath $(BUILD))/standoff $(venv_python) -m pytest -q -rs tests/python

bench:
	@scripts/install-packages build test bench
	$(configure) -DSTANDOFF_BENCHMARKS=ON
	$(compile) standoff standoff_bench
	$(BUILD)/standoff_bench $(BENCH_FLAGS)

bench-python:
	@scripts/install-packages build python
	@$(make_venv)
	$(configure) $(with_python)
	$(compile) standoff_python
	$(venv_python) bench/python_overhead.py

bench-peers: all
	@scripts/install-packages peers python
	Rscript bench/peers.R $(BUILD)/standoff
	@$(make_venv)
	$(configure) $(with_python)
	$(compile) standoff_python
	$(venv_python) -m pip install -q --no-deps --upgrade --target $(BUILD)/peers data-depth==1.2.1.1
	$(venv_python) bench/peers_depth.py $(BUILD)/peers

lint:
	@scripts/install-packages build test python bench lint
	@$(make_venv)
	$(configure) -DSTANDOFF_TESTS=ON -DSTANDOFF_BENCHMARKS=ON $(with_python)
	scripts/lint $(BUILD)

fuzz:
	@scripts/install-packages build fuzz
	scripts/fuzz $(BUILD)-fuzz

# The tests, with checks for memory errors and undefined behaviour, and then for data races.
sanitize:
	@scripts/install-packages build test
	scripts/sanitize $(BUILD)-address address,undefined
	scripts/sanitize $(BUILD)-thread thread

wheel:
	@scripts/install-packages build python
	PYTHON=$(PYTHON) scripts/build-wheel $(BUILD)/wheel-tools $(BUILD)/dist

deb: all
	@scripts/install-packages deb
	cpack --config $(BUILD)/CPackConfig.cmake -B $(BUILD)/dist

check-install:
	@scripts/install-packages build python deb check-install
	PYTHON=$(PYTHON) scripts/check-install $(CHECKS)

# The library's tests, built for ARM64 and run by an emulator.
check-arm:
	@scripts/install-packages build check-arm
	CMAKE_FLAGS="$(CMAKE_FLAGS)" scripts/check-arm $(BUILD)-arm

clean:
	rm -rf $(BUILD) $(BUILD)-fuzz $(BUILD)-address $(BUILD)-thread $(BUILD)-arm
