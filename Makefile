PYTHON ?= python3
# A script that runs the appendix's listing. Whatever uses it also works without it.
LISTING ?= ../shared/listing/run
VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check --quiet
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist loadgroup
export PATH := $(abspath $(BIN)):$(PATH)

# The requirements that pyproject.toml lists under a key.
needs = $(BIN)/python -c 'import tomllib; \
  t = tomllib.load(open("pyproject.toml", "rb")); p = t["project"]; \
  extra = p["optional-dependencies"]; print(*$(1), sep="\n")' > $@.txt && $(PIP) install -r $@.txt

.PHONY: reproduce test check install bench lint docs test-ci wheel tag clean

reproduce: install
	@$(BIN)/taracena reproduce

test: install $(VENV)/.test
	$(PYTEST)

# The quick loop after an edit to either engine. The twins are compared first, and a failure
# there ends the run, since an engine with a slip may crash or never end.
check: install $(VENV)/.test
	@$(BIN)/python -m pytest --exitfirst --tb=short \
	  tests/engines/test_pairing.py tests/engines/test_bridge.py tests/golden

# Builds only if the content of a source differs from what the installed copy was built from.
install: $(VENV)/.base
	@$(BIN)/python backend/built_from.py touch-changed || { \
	  sh bootstrap.sh "$(PYTHON)" && echo "Building taracena ..." >&2 && \
	  $(PIP) install --no-build-isolation --no-deps --force-reinstall --no-compile \
	    --config-settings=build-dir=build/install \
	    --config-settings=setup-args=-Dfortran=enabled .; }

bench: install
	@$(BIN)/python benchmarks/speed.py "$(LISTING)"

lint: install $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p taracena
	$(BIN)/lint-imports --no-cache
	rm -rf build/strict
	$(BIN)/meson setup build/strict --werror -Dfortran=enabled >/dev/null
	$(BIN)/meson compile -C build/strict >/dev/null

# The manual as a site that opens offline. A broken link fails the build.
docs: install $(VENV)/.docs
	@rm -rf build/site
	@$(BIN)/python docs/site/build.py build/site
	@echo "Open build/site/index.html in a browser."

test-ci: install $(VENV)/.test $(VENV)/.dev docs
	LISTING="$(LISTING)" $(PYTEST) -m ci
	.ci/newest-python
	$(BIN)/python studies/mutation.py
	$(BIN)/python studies/leniency.py
	$(BIN)/python studies/slips.py --problems 0 --quick
	@if [ -x "$(LISTING)" ]; then \
	  $(BIN)/taracena crosscheck --cases 300 --against '"$(LISTING)" --digits {program}' && \
	  $(BIN)/python studies/scan_repairs.py "$(LISTING)"; \
	else echo "No listing at $(LISTING): the recorded runs stand in for it."; fi

# An sdist of the last commit and a wheel that carries its Fortran runtime, in dist/.
wheel: $(VENV)/.dev
	rm -rf build/dist
	$(BIN)/python -m build --no-isolation -Csetup-args=-Dfortran=enabled -o build/dist
	mkdir -p dist && cp build/dist/*.tar.gz dist/
ifeq ($(shell uname),Darwin)
	$(BIN)/delocate-wheel -w dist build/dist/*.whl
else
	$(BIN)/auditwheel repair -w dist build/dist/*.whl
endif

tag:
	@.ci/tag

clean:
	rm -rf $(VENV) build dist

$(VENV)/.base: pyproject.toml
	@sh bootstrap.sh "$(PYTHON)"
	@echo "Setting up $(VENV) ..." >&2
	@$(PYTHON) -m venv $(VENV)
	@$(call needs,t["build-system"]["requires"] + ["ninja"] + p["dependencies"])
	@touch $@

$(VENV)/.test $(VENV)/.dev $(VENV)/.docs: $(VENV)/.%: $(VENV)/.base
	@$(call needs,extra["$*"])
	@touch $@
