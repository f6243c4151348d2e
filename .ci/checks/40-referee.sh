# The independent referee judges the built binary's output, on its own documents and on a slice of published ones.
source .ci/corpus.sh
TESTGEN_BINARY="$PWD/dist/openapi-testgen" bun test --timeout 600000 ./integration/referee/*.test.ts
