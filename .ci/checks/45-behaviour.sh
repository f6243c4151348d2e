# Each planted bug of the stateful test API is one finding, which replays.
TESTGEN_BINARY="$PWD/dist/openapi-testgen" bun test --max-concurrency 6 ./integration/behaviour/*.test.ts
