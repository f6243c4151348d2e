import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { tempFolder } from "../../tests/support/cli.ts";
import { startServer } from "../servers.ts";
import { MAVEN, mustRun, runTests } from "../templates/toolchains.ts";

export const CREDENTIAL = `Basic ${btoa("admin:secret")}`;

/** Each language is exported twice: to run against a service that is up, and to start the service itself. */
const EXPORTS = ["java", "kotlin"].flatMap((language) => [
  { language, springBootTest: false, packageName: `outside.${language}tests` },
  { language, springBootTest: true, packageName: `com.example.tracker.${language}tests` },
]);

/** A compiled copy of the service. */
export async function buildService() {
  const folder = tempFolder();
  cpSync(join(import.meta.dir, "service"), folder, { recursive: true });
  const listLibraries = [
    "dependency:build-classpath",
    "-Dmdep.outputFile=libraries.txt",
    "-DincludeScope=runtime",
  ];
  await mustRun([...MAVEN, "compile", ...listLibraries], folder);
  return folder;
}

const readClassPath = (folder) =>
  join(folder, "target/classes") + delimiter + readFileSync(join(folder, "libraries.txt"));

/** Starts the service, and stores a project and a task whose ids and names a careless test would guess. */
export async function startService(folder) {
  const main = "com.example.tracker.TrackerApplication";
  const { url, stop } = await startServer([
    "java",
    "-cp",
    readClassPath(folder),
    main,
    "--server.port=0",
  ]);
  const call = async (path, body) => {
    const headers = { Authorization: CREDENTIAL, "Content-Type": "application/json" };
    const response = await fetch(url + path, {
      method: body ? "POST" : "GET",
      headers,
      body: JSON.stringify(body),
    });
    if (!response.ok) {
      throw new Error(`${path} answered ${response.status}.`);
    }
    return response.json();
  };
  await call("/projects", { name: "aaa" });
  await call("/projects/1/tasks", { title: "a", priority: 1 });
  const readData = async () => [await call("/projects"), await call("/projects/1/tasks")];
  return { url, call, readData, storedData: await readData(), [Symbol.dispose]: stop };
}

/** Exports the tests for the document that springdoc serves, and compiles them. */
export async function exportTests(folder, service) {
  writeFileSync(join(folder, "openapi.json"), JSON.stringify(await service.call("/v3/api-docs")));
  for (const { language, springBootTest, packageName } of EXPORTS) {
    const config = {
      specFile: "openapi.json",
      outputDir: join("src/test", language, ...packageName.split(".")),
      generator: "template",
      generatorOptions: {
        templateSet: `restassured-${language}`,
        setUp: true,
        strictStatus: false,
        templateVariables: { package: packageName, springBootTest },
      },
      testGenerationSettings: { includeValidCase: true },
    };
    writeFileSync(join(folder, "testgen.yaml"), JSON.stringify(config));
    await mustRun(["openapi-testgen", "--config-file=testgen.yaml"], folder);
  }
  await mustRun([...MAVEN, "test-compile"], folder);
}

/** Takes an annotation out of the service. The document and the tests stay as they were. */
export async function removeAnnotation(folder, file, annotation) {
  const sources = join(folder, "src/main/java/com/example/tracker");
  const text = readFileSync(join(sources, file), "utf8");
  if (!text.includes(annotation)) {
    throw new Error(`${file} has no ${annotation}.`);
  }
  writeFileSync(join(sources, file), text.replace(annotation, ""));
  await mustRun(
    [
      "javac",
      "-parameters",
      "-proc:none",
      "-cp",
      readClassPath(folder),
      "-d",
      "../../../../../../target/classes",
      file,
    ],
    sources,
  );
}

/** Runs all four exports, and gives the tests of each. */
export async function runExports(folder, service) {
  const freePort = findFreePort();
  const runs = [
    { pattern: "outside/**/*Test", env: { API_BASE_URL: service.url } },
    {
      pattern: "com/**/*Test",
      env: { API_BASE_URL: `http://127.0.0.1:${freePort}`, SERVER_PORT: String(freePort) },
    },
  ];
  const tests = [];
  for (const { pattern, env } of runs) {
    const toolchain = {
      command: [...MAVEN, "surefire:test", `-Dtest=${pattern}`],
      reports: "target/surefire-reports",
    };
    tests.push(
      ...(await runTests(toolchain, folder, { ...env, API_AUTH_BASIC: CREDENTIAL })).tests,
    );
  }
  return EXPORTS.map(({ packageName }) =>
    tests.filter(({ className }) => className.startsWith(`${packageName}.`)),
  );
}

function findFreePort() {
  using listener = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
  return listener.port;
}
