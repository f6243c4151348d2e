#!/bin/sh
# Builds this machine's binary into dist/release, and smoke-tests it: `scripts/release-binary.sh TARGET`.
# The build is not told the target, so on a machine of another kind the smoke test finds no such file.
set -eu
binary="dist/release/openapi-testgen-$1"
case $1 in windows-*) binary="$binary.exe" ;; esac

npx -y bun@1.5.0 install --frozen-lockfile
npx -y bun@1.5.0 scripts/release.ts --binary-only
npx -y bun@1.5.0 scripts/smoke-test.ts "$binary"
