name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 120
    env:
      RUSTUP_TOOLCHAIN: "1.95"
    steps:
      - uses: actions/checkout@v4
      - name: Install Rust
        run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target thumbv7em-none-eabihf
      - name: Install QEMU
        if: runner.os == 'Linux'
        run: source xtask/scripts/needs.sh && need_packages qemu-system-arm
      - uses: Swatinem/rust-cache@v2
      - run: ./test --all
      - run: ./run --out "$RUNNER_TEMP/demo.wav"
      - run: cargo xtask bundle
      - run: cargo xtask dist
      - uses: actions/upload-artifact@v4
        with:
          name: stomprack-${{ runner.os }}
          path: target/stomprack-*.tar.gz
          if-no-files-found: error
