name: tox

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1" # weekly: a new release of a library can break an unchanged tree
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tox:
    if: github.event_name != 'schedule'
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: ubuntu-latest, python: "3.11", arguments: ""}
          - {os: ubuntu-latest, python: "3.11", arguments: "-e lowest"}
          - {os: ubuntu-latest, python: "3.12", arguments: "-e libraries"}
          - {os: macos-latest, python: "3.12", arguments: "-e tests,wheel"}
          - {os: macos-15-intel, python: "3.12", arguments: "-e tests,wheel"}
          - {os: windows-latest, python: "3.12", arguments: "-e tests,wheel"}
    steps:
      # Reports hold the hashes of their inputs, so line ends must stay as committed.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: pip install tox
      - run: tox ${{ matrix.arguments }}

  newest:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: pip install tox
      - run: tox -e newest
