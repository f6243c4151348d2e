# Compiles and runs the generated test code with each set's own toolchain.
source .ci/system-packages.sh
need_programs javac:default-jdk-headless mvn:maven gradle:gradle

python="$CI_CACHE/pytest"
if ! "$python/bin/pytest" --version >/dev/null 2>&1; then
  python3 -m venv --clear "$python"
  "$python/bin/pip" install --quiet pytest==9.2.0
fi

source .ci/corpus.sh
# Each JVM lives for seconds, which is too short for the optimising compiler to pay.
export JAVA_TOOL_OPTIONS="${JAVA_TOOL_OPTIONS:-} -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
PATH="$python/bin:$PATH" bun test --timeout 600000 ./integration/templates/*.test.ts
