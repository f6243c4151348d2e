# Compiles and runs the generated test code with each set's own toolchain.
missing=()
command -v javac >/dev/null || missing+=(default-jdk-headless)
command -v mvn >/dev/null || missing+=(maven)
command -v gradle >/dev/null || missing+=(gradle)
python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
if [ ${#missing[@]} -gt 0 ]; then
  as_root=()
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

python="$CI_CACHE/pytest"
if ! "$python/bin/pytest" --version >/dev/null 2>&1; then
  python3 -m venv --clear "$python"
  "$python/bin/pip" install --quiet pytest==9.2.0
fi

source .ci/corpus.sh
# Each JVM lives for seconds, which is too short for the optimising compiler to pay.
export JAVA_TOOL_OPTIONS="${JAVA_TOOL_OPTIONS:-} -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
PATH="$python/bin:$PATH" bun test --timeout 600000 ./integration/templates/*.test.ts
