# The main job outside the checkout, in each way that the product is shipped. All have to give the same bytes.
RELEASE=$(mktemp -d)
trap 'rm -rf "$RELEASE"' EXIT
bun run release --out "$RELEASE" --binary-only
bun scripts/smoke-test.ts "$RELEASE"/openapi-testgen-*
bun run release --out "$RELEASE" --bundles-only
RELEASE="$RELEASE" npm_config_cache="$CI_CACHE/npm" bun test ./integration/shipping/*.test.ts
