# Builds one npm tarball with prebuilds for four platforms, and keeps it as an artifact. It publishes
# nothing.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

env:
  # The checksum is that of Homebrew's formula for this release.
  HTSLIB_URL: https://github.com/samtools/htslib/releases/download/1.24/htslib-1.24.tar.bz2
  HTSLIB_SHA256: 28a8de191381c7a97a35675ceac76fa1ea95e7b678d6a2e9d600a7874e4077de

jobs:
  prebuild:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-x64, runner: ubuntu-24.04 }
          - { name: linux-arm64, runner: ubuntu-24.04-arm }
          - { name: darwin-x64, runner: macos-15-intel }
          - { name: darwin-arm64, runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - uses: mamba-org/setup-micromamba@v2
        if: runner.os == 'Linux'
      - run: npm run build:portable
      - run: TALLYSEQ_KEEP_PREBUILDS=1 npm run build
      - run: node .github/release/smoke-test.js .
      - name: Compare with featureCounts' recorded answers
        run: npx tap test/counting/peer-cases.test.js
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: prebuilds/${{ matrix.name }}
          if-no-files-found: error

  pack:
    needs: prebuild
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - name: Check that the tag is the package's version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
      - uses: actions/download-artifact@v4
        with: { path: prebuilds, pattern: '*-*64' }
      - run: TALLYSEQ_KEEP_PREBUILDS=1 npm pack
      - uses: actions/upload-artifact@v4
        with: { name: tarball, path: 'tallyseq-*.tgz', if-no-files-found: error }

  install:
    needs: pack
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, image: 'almalinux:8' }
          - { runner: ubuntu-24.04-arm, image: 'almalinux:8' }
          - { runner: macos-15-intel, image: '' }
          - { runner: macos-15, image: '' }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.image }}
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
        with: { path: source }
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - uses: actions/download-artifact@v4
        with: { name: tarball }
      - name: Install without building, and count
        run: |
          npm init --yes
          npm install --ignore-scripts ./tallyseq-*.tgz
          npx --no -- tallyseq --version
          node source/.github/release/smoke-test.js node_modules/tallyseq
