name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # The steps install Debian's Chromium, cross-compiler and emulator.
    container: node:20-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - uses: mamba-org/setup-micromamba@v2
      - run: bash .ci/run

  # These two jobs have never been run: the project has been tested only on Linux, and under Wine.
  portable:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      - run: node bin/lanesmith.js generate --check
      - run: node bin/lanesmith.js test --targets "reference scalar simd128 relaxed"
      # The other folders need a POSIX shell, or Linux.
      - run: npx vitest run test/array test/collisions test/compiler test/examples test/library test/math
