# The built binary against Kinto, a real server that holds other people's data.
TESTGEN_BINARY="$PWD/dist/openapi-testgen" bun test --timeout 600000 ./integration/field/kinto.test.ts
