# Builds and tests natively on Linux, macOS and Windows. The archive of binaries is tried on each, and
# a tag such as v1.7.0 attaches it to its release. This workflow has not been run yet.
name: build

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - run: ./configure --install-deps && make test

  macos:
    runs-on: macos-14
    steps:
      - uses: actions/checkout@v4
      - name: Install Tcl, and unpack its source for the private headers
        run: |
          brew install tcl-tk@8
          brew unpack --destdir="$RUNNER_TEMP/tcl" tcl-tk@8
      - run: ./configure --with-tcl-source="$(echo "$RUNNER_TEMP"/tcl/*)" && make test

  windows:
    runs-on: windows-2022
    defaults:
      run:
        shell: msys2 {0}
    steps:
      - uses: actions/checkout@v4
      - uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          install: make diffutils
          pacboy: gcc:p clang:p rust:p tcl:p tk:p
      - run: ./configure && make test

  binaries:
    runs-on: ubuntu-24.04
    # This Debian has the headers of both versions of Tcl.
    container: debian:13
    steps:
      - name: Install the tools
        run: |
          apt-get update
          apt-get install -y --no-install-recommends build-essential ca-certificates git libclang-dev python3-venv rustup zip \
            gcc-mingw-w64-x86-64-win32 tcl8.6-dev tcl9.0-dev
          rustup default stable
          rustup target add aarch64-unknown-linux-gnu x86_64-unknown-linux-musl x86_64-pc-windows-gnu \
            aarch64-apple-darwin x86_64-apple-darwin
          python3 -m venv /opt/zig
          /opt/zig/bin/pip install ziglang cargo-zigbuild
          echo /opt/zig/bin >>"$GITHUB_PATH"
      - uses: actions/checkout@v4
      - run: ./configure && ./configure --with-tcl=/usr/lib/tcl9.0 --output=config9.mk
      - run: make binaries HOSTS=all
      - uses: actions/upload-artifact@v4
        with:
          name: binaries
          path: build/xotcl-*-binaries.zip*

  try-binaries:
    needs: binaries
    strategy:
      fail-fast: false
      matrix:
        include:
          - {runner: ubuntu-24.04, install: sudo apt-get install -y tcl8.6, tclsh: tclsh8.6}
          - {runner: ubuntu-24.04-arm, install: sudo apt-get install -y tcl8.6, tclsh: tclsh8.6}
          - {runner: macos-14, install: brew install tcl-tk@8, tclsh: /opt/homebrew/opt/tcl-tk@8/bin/tclsh8.6}
          - {runner: macos-14, install: brew install tcl-tk, tclsh: /opt/homebrew/opt/tcl-tk/bin/tclsh9.0}
          # Git for Windows brings a Tcl 8.6.
          - {runner: windows-2022, install: 'true', tclsh: tclsh}
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: binaries
          path: build
      - run: ${{ matrix.install }}
      - run: tests/platform/archive build/xotcl-*-binaries.zip ${{ matrix.tclsh }}

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [linux, macos, windows, try-binaries]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: binaries
      - run: gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
      - run: gh release upload --clobber "$GITHUB_REF_NAME" xotcl-*-binaries.zip*
