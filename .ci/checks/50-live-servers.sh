# `run` against real servers and the referee, on every runtime, and its HTML report in a browser.
tools="$CI_CACHE/live"
mkdir -p "$tools"

if ! cmp -s integration/live/package.json "$tools/package.done"; then
  cp integration/live/package.json "$tools/package.json"
  npm install --prefix "$tools" --no-audit --no-fund --no-package-lock --loglevel=error
  cp integration/live/package.json "$tools/package.done"
fi &
node_packages=$!

missing=()
for program in chromium curl openssl; do command -v "$program" >/dev/null || missing+=("$program"); done
python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
if [ ${#missing[@]} -gt 0 ]; then
  sudo=$([ "$(id -u)" -eq 0 ] || echo sudo)
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

if ! cmp -s integration/live/requirements.txt "$tools/python/requirements.done"; then
  python3 -m venv --clear "$tools/python"
  "$tools/python/bin/pip" install --quiet --disable-pip-version-check -r integration/live/requirements.txt
  cp integration/live/requirements.txt "$tools/python/requirements.done"
fi
wait "$node_packages"

LIVE_TOOLS="$tools" bun test --timeout 120000 ./integration/live/*.test.ts
