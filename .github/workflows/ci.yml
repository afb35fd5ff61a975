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
        image: ['node:20-bookworm', 'node:22-bookworm', 'node:24-bookworm', 'node:26-bookworm']
    container:
      image: ${{ matrix.image }}
      # The sanitizers need ptrace, and to turn address randomisation off. The peers need mounts.
      options: >-
        --cap-add=SYS_PTRACE --cap-add=SYS_ADMIN
        --security-opt seccomp=unconfined --security-opt apparmor=unconfined
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run
