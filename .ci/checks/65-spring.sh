# Builds a Spring Boot service, and runs the exported Java and Kotlin tests and `run` against it.
source .ci/system-packages.sh
need_programs javac:default-jdk-headless mvn:maven

# Each JVM lives for seconds, which is too short for the optimising compiler to pay.
export JAVA_TOOL_OPTIONS="${JAVA_TOOL_OPTIONS:-} -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
bun test ./integration/spring/*.test.ts
