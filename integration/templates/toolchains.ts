import { existsSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { readPage } from "../../tests/docs/manual.ts";
import { binary } from "../../tests/support/cli.ts";
import { readJUnitReport, readReportTexts } from "./junit.ts";
import { buildNewmanCommand, readNewmanReport } from "./postman.ts";

const KOTLIN_VERSION = "2.2.21";
const KOTLIN_LIBRARY = `<dependency>
  <groupId>org.jetbrains.kotlin</groupId><artifactId>kotlin-stdlib</artifactId><version>${KOTLIN_VERSION}</version>
</dependency>`;
const KOTLIN_PLUGIN = `<plugin>
  <groupId>org.jetbrains.kotlin</groupId><artifactId>kotlin-maven-plugin</artifactId><version>${KOTLIN_VERSION}</version>
  <configuration><args><arg>-Werror</arg></args></configuration>
  <executions><execution><phase>process-test-sources</phase><goals><goal>test-compile</goal></goals></execution></executions>
</plugin>`;

/** Runs a tool with the built binary on its PATH. */
async function run(command, cwd, env = {}) {
  const PATH = dirname(binary()) + delimiter + process.env.PATH;
  const child = Bun.spawn(command, {
    cwd,
    env: { ...process.env, PATH, NO_COLOR: "1", ...env },
    stderr: "pipe",
  });
  const [stdout, stderr, code] = await Promise.all([
    child.stdout.text(),
    child.stderr.text(),
    child.exited,
  ]);
  return { code, output: stdout + stderr };
}

export async function mustRun(command, cwd, env) {
  const { code, output } = await run(command, cwd, env);
  if (code !== 0) {
    throw new Error(`${command.join(" ")} ended with ${code}:\n${output.slice(-8000)}`);
  }
  return output;
}

const repository = process.env.CI_CACHE ? [`-Dmaven.repo.local=${process.env.CI_CACHE}/maven`] : [];
export const MAVEN = ["mvn", "--batch-mode", "--quiet", ...repository];

/** The manual's recipe as a whole project file. Its sources have to compile whatever the machine's encoding is. */
export function pomWith(library = "", plugin = "") {
  const shown = readPage("docs/test-code.md").files["pom.xml"];
  const recipe = shown
    .replace("</dependencies>", `${library}$&`)
    .replace("</plugins>", `${plugin}$&`);
  return `<project>
  <modelVersion>4.0.0</modelVersion><groupId>com.example</groupId><artifactId>api</artifactId><version>1</version>
  <properties><project.build.sourceEncoding>US-ASCII</project.build.sourceEncoding></properties>
  ${recipe}
</project>`;
}

const generate = (project) =>
  mustRun(["openapi-testgen", "--config-file=testgen.yaml", "--output-dir=api"], project);

function onMaven(pom, goal) {
  return {
    async build(project) {
      writeFileSync(join(project, "pom.xml"), pom);
      await mustRun([...MAVEN, "test-compile"], project);
    },
    command: [...MAVEN, goal],
    reports: "target/surefire-reports",
  };
}

/** Each builds a project that holds `testgen.yaml`, and has a command that runs it and writes a report. */
export const TOOLCHAINS = [
  { name: "Java on Maven", set: "restassured-java", ...onMaven(pomWith(), "test") },
  // The phase `test` would compile the Kotlin again on each run.
  {
    name: "Kotlin on Maven",
    set: "restassured-kotlin",
    ...onMaven(pomWith(KOTLIN_LIBRARY, KOTLIN_PLUGIN), "surefire:test"),
  },
  {
    name: "TypeScript on Bun",
    set: "typescript",
    build: generate,
    command: ["bun", "test", "--reporter=junit", "--reporter-outfile=report.xml"],
    reports: "report.xml",
  },
  {
    name: "TypeScript on Deno",
    set: "typescript",
    build: generate,
    command: ["deno", "test", "--allow-net", "--allow-env", "--junit-path=report.xml"],
    reports: "report.xml",
  },
  {
    name: "Python on pytest",
    set: "pytest",
    build: generate,
    command: [
      "pytest",
      "--quiet",
      "-W",
      "error",
      "-W",
      "default::UserWarning",
      "--junit-xml=report.xml",
    ],
    reports: "report.xml",
  },
  {
    name: "Postman on newman",
    set: "postman",
    build: generate,
    command: buildNewmanCommand,
    reports: "report.json",
    readReport: readNewmanReport,
  },
];

/** Runs a built project, and counts its tests by how they ended. */
export async function runTests({ command, reports, readReport = readJUnitReport }, project, env) {
  const path = join(project, reports);
  rmSync(path, { recursive: true, force: true });
  const words = typeof command === "function" ? command(env, project) : command;
  const { code, output } = await run(words, project, env);
  if (!existsSync(path)) {
    throw new Error(`${words.join(" ")} wrote no report:\n${output.slice(-8000)}`);
  }
  const tests = readReport(path);
  const counts = { passed: 0, failed: 0, broken: 0, skipped: 0 };
  for (const { ending } of tests) {
    counts[ending]++;
  }
  const failures = tests.filter(({ ending }) => ending === "failed").map(({ name }) => name);
  return { code, tests, counts, failures, output: output + readReportTexts(path).join("") };
}
