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
PATH="$python/bin:$newman/node_modules/.bin:$PATH" bun test ./integration/templates/*.test.ts
