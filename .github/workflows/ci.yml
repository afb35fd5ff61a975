name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        # Debian 12 has featureCounts 2.0.3, which the conformance suite needs.
        image: ['node:20-bookworm', 'node:22-bookworm', 'node:24-bookworm', 'node:26-bookworm']
    container:
      image: ${{ matrix.image }}
      # The sanitizers need ptrace, and to turn address randomisation off.
      options: --cap-add=SYS_PTRACE --security-opt seccomp=unconfined
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run
