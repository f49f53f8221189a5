name: Tests
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  unix:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: ./.github/actions/compilers
      - run: make reproduce
      - run: make test
      - if: runner.os == 'Linux'
        run: make lint
  # Windows has no make, and many tests need a POSIX system. make test-ci runs these under Wine.
  windows:
    runs-on: windows-2025
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: ./.github/actions/compilers
      - run: python -m pip install ".[test]" --config-settings=setup-args=-Dfortran=enabled
      - run: python -m taracena reproduce
      - run: python -m pytest tests/golden tests/project/on_windows.py
