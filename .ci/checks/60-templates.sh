# Compiles and runs the generated test code with each set's own toolchain.
source .ci/system-packages.sh
need_programs javac:default-jdk-headless mvn:maven gradle:gradle

python="$CI_CACHE/pytest"
if ! "$python/bin/pytest" --version >/dev/null 2>&1; then
  python3 -m venv --clear "$python"
  "$python/bin/pip" install --quiet pytest==9.2.0
fi

newman="$CI_CACHE/newman"
if [ ! -x "$newman/node_modules/.bin/newman" ]; then
  mkdir -p "$newman"
  npm install --prefix "$newman" --no-audit --no-fund --loglevel=error newman@6.2.2
fi

source .ci/corpus.sh
# Each JVM lives for seconds, which is too short for the optimising compiler to pay.
export JAVA_TOOL_OPTIONS="${JAVA_TOOL_OPTIONS:-} -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
export PATH="$python/bin:$newman/node_modules/.bin:$PATH"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
bun scripts/build.ts --binary-only --out "$work" >/dev/null
export TESTGEN_BINARY="$work/openapi-testgen"

# The JVM tests take turns, since two builds must not download into one Maven repository. The others run beside them.
bun test ./integration/templates/*.test.ts --test-name-pattern '^(?!.*(Maven|Gradle))' >"$work/others.log" 2>&1 &
others=$!
status=0
bun test ./integration/templates/*.test.ts --test-name-pattern 'Maven|Gradle' || status=1
wait "$others" || status=1
cat "$work/others.log"
exit "$status"
