name: Manual
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  manual:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: make docs
      - uses: actions/upload-artifact@v4
        with:
          name: manual
          path: build/site
