name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    env:
      CI_CACHE: /tmp/openapi-testgen-ci
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/cache@v4
        with:
          path: ${{ env.CI_CACHE }}
          key: checks-${{ runner.os }}-${{ hashFiles('.ci/**', 'bun.lock') }}
      - run: .ci/run

  release:
    if: github.ref_type == 'tag'
    needs: checks
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Check that the tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node --print 'require("./package.json").version')"
      - name: Build
        run: npx -y bun@1.5.0 install --frozen-lockfile && npx -y bun@1.5.0 run release
      - name: Publish the bundles for Deno
        run: scripts/publish-bundles.sh dist/release "bundles-$GITHUB_REF_NAME"
      - name: Publish the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          url="https://raw.githubusercontent.com/$GITHUB_REPOSITORY/bundles-$GITHUB_REF_NAME"
          gh release create "$GITHUB_REF_NAME" dist/release/* --verify-tag --generate-notes \
            --notes "With Deno: \`deno run --allow-read --allow-write --allow-env $url/cli.js openapi.yaml\`"
