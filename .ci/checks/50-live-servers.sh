# `run` against real servers and the referee, on every runtime, and its HTML report in a browser.
tools="$CI_CACHE/live"
mkdir -p "$tools"

if ! cmp -s integration/live/package.json "$tools/package.done"; then
  cp integration/live/package.json "$tools/package.json"
  npm install --prefix "$tools" --no-audit --no-fund --no-package-lock --loglevel=error
  cp integration/live/package.json "$tools/package.done"
fi &
node_packages=$!

source .ci/system-packages.sh
need_programs chromium:chromium curl:curl openssl:openssl tinyproxy:tinyproxy-bin

if ! cmp -s integration/live/requirements.txt "$tools/python/requirements.done"; then
  python3 -m venv --clear "$tools/python"
  "$tools/python/bin/pip" install --quiet --disable-pip-version-check -r integration/live/requirements.txt
  cp integration/live/requirements.txt "$tools/python/requirements.done"
fi
wait "$node_packages"

LIVE_TOOLS="$tools" bun test --timeout 120000 ./integration/live/*.test.ts
