# The tests of `run` that wait on servers for seconds: generated servers, findings, replay, signals and clean-up.
TESTGEN_BINARY="$PWD/dist/openapi-testgen" bun test ./integration/run/*.test.ts
