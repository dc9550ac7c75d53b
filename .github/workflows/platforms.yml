# Tests and packages each platform. The work is done by the scripts of .ci, which can be run by hand too.
name: Platforms

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  page:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup target add wasm32-unknown-unknown aarch64-apple-darwin
      - run: .ci/run
        env:
          CHROMIUM: /usr/bin/google-chrome
      - uses: actions/upload-artifact@v4
        with:
          name: page
          path: target/dist/multibisect.html

  desktop:
    needs: page
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest Ubuntu on offer, since the program needs a C library as new as the one that it was built with.
          - { platform: linux, runner: ubuntu-22.04, targets: x86_64-unknown-linux-gnu }
          - { platform: windows, runner: windows-latest, targets: x86_64-pc-windows-msvc }
          - { platform: macos, runner: macos-latest, targets: aarch64-apple-darwin x86_64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: page
          path: page
      - run: rustup update stable --no-self-update && rustup target add ${{ matrix.targets }}
      - run: cargo test --locked
      - run: PAGE=page/multibisect.html .ci/dist ${{ matrix.platform }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: target/dist/multibisect-*
