# The tests of `run` that wait on servers for seconds: findings, signals, journals and clean-up.
TESTGEN_BINARY="$PWD/dist/openapi-testgen" bun test ./integration/run/*.test.ts
