# A thin front for CMake. Each target first installs the Debian packages that it lacks.
BUILD ?= build
CMAKE_FLAGS ?=
BENCH_FLAGS ?=
# Debian's own Python, which sees Debian's pytest.
PYTHON ?= /usr/bin/python3

configure = cmake -S . -B $(BUILD) --log-level=WARNING \
            $(if $(wildcard $(BUILD)/CMakeCache.txt),,-G Ninja) $(CMAKE_FLAGS)
compile = cmake --build $(BUILD) --parallel $(shell nproc) --target

.PHONY: all demo test bench lint fuzz sanitize clean
.NOTPARALLEL:

all:
	@scripts/install-packages build
	$(configure)
	$(compile) standoff

demo: all
	$(BUILD)/standoff solve demo/poland.csv -R 20km -o $(BUILD)/demo.geojson

test:
	@scripts/install-packages build test
	$(configure) -DSTANDOFF_TESTS=ON
	$(compile) standoff standoff_tests
	$(BUILD)/standoff_tests --gtest_brief=1
	STANDOFF=$(abspath $(BUILD))/standoff $(PYTHON) -m pytest -q -rs tests/cli

bench:
	@scripts/install-packages build test bench
	$(configure) -DSTANDOFF_BENCHMARKS=ON
	$(compile) standoff standoff_bench
	$(BUILD)/standoff_bench $(BENCH_FLAGS)

lint:
	@scripts/install-packages build test bench lint
	$(configure) -DSTANDOFF_TESTS=ON -DSTANDOFF_BENCHMARKS=ON
	scripts/lint $(BUILD)

fuzz:
	@scripts/install-packages build fuzz
	scripts/fuzz $(BUILD)-fuzz

# The tests, with checks for memory errors and undefined behaviour, and then for data races.
sanitize:
	@scripts/install-packages build test
	scripts/sanitize $(BUILD)-address address,undefined
	scripts/sanitize $(BUILD)-thread thread

clean:
	rm -rf $(BUILD) $(BUILD)-fuzz $(BUILD)-address $(BUILD)-thread
