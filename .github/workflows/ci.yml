name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    env:
      CI_CACHE: /tmp/openapi-testgen-ci
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with:
          node-version: 20
      - uses: actions/cache@v6
        with:
          path: ${{ env.CI_CACHE }}
          key: checks-${{ runner.os }}-${{ hashFiles('.ci/**', 'bun.lock') }}
      - run: .ci/run

  # Bun makes machine code only for the system that it runs on, and only macOS can sign for macOS.
  binaries:
    if: github.ref_type == 'tag' || github.event_name == 'workflow_dispatch'
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: linux-x64, runner: ubuntu-24.04 }
          - { target: linux-arm64, runner: ubuntu-24.04-arm }
          - { target: linux-x64-musl, runner: ubuntu-24.04, image: "node:20-alpine" }
          - { target: linux-arm64-musl, runner: ubuntu-24.04-arm, image: "node:20-alpine" }
          - { target: darwin-x64, runner: macos-15-intel }
          - { target: darwin-arm64, runner: macos-15 }
          - { target: windows-x64, runner: windows-latest }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 20
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
      IMAGE: ${{ matrix.image }}
    steps:
      - name: Keep the line ends of the templates that the binary embeds
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with:
          node-version: 20
      - name: Build and smoke-test
        if: ${{ !matrix.image }}
        run: scripts/release-binary.sh "$TARGET"
      - name: Build and smoke-test on Alpine
        if: ${{ matrix.image }}
        run: docker run --rm --volume "$PWD:/project" --workdir /project "$IMAGE" sh scripts/release-binary.sh "$TARGET"
      - uses: actions/upload-artifact@v7
        with:
          name: binary-${{ matrix.target }}
          path: dist/release/openapi-testgen-*
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: [checks, binaries]
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with:
          node-version: 20
      - name: Check that the tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node --print 'require("./package.json").version')"
      - uses: actions/download-artifact@v8
        with:
          pattern: binary-*
          merge-multiple: true
          path: dist/release
      - name: Add the bundles and the checksums
        run: npx -y bun@1.5.0 install --frozen-lockfile && npx -y bun@1.5.0 run release --bundles-only
      - name: Publish the bundles for Deno
        run: scripts/publish-bundles.sh dist/release "bundles-$GITHUB_REF_NAME"
      - name: Publish the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          url="https://raw.githubusercontent.com/$GITHUB_REPOSITORY/bundles-$GITHUB_REF_NAME"
          gh release create "$GITHUB_REF_NAME" dist/release/* --verify-tag --generate-notes \
            --notes "With Deno: \`deno run --allow-read --allow-write --allow-env $url/cli.js openapi.yaml\`"
