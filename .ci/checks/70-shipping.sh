# The main job outside the checkout, in each way that the product is shipped. All have to give the same bytes.
RELEASE=$(mktemp -d)
trap 'rm -rf "$RELEASE"' EXIT
bun run release --out "$RELEASE" "$(bun --print '`${process.platform}-${process.arch}`')"
RELEASE="$RELEASE" npm_config_cache="$CI_CACHE/npm" bun test ./integration/shipping/*.test.ts
