// Prints the benchmark as Markdown on standard output, and its progress on standard error.
import { machineTable } from "./machine.ts";
import { table } from "./markdown.ts";
import { readOptions } from "./options.ts";
import type { Section, Target } from "./section.ts";
import { audit } from "./sections/audit.ts";
import { coverage } from "./sections/coverage.ts";
import { documents } from "./sections/documents.ts";
import { exposure } from "./sections/exposure.ts";
import { graph } from "./sections/graph.ts";
import { memory } from "./sections/memory.ts";
import { portmanGeneration } from "./sections/portman-generation.ts";
import { realServers } from "./sections/real-servers.ts";
import { scaling } from "./sections/scaling.ts";
import { serverCode } from "./sections/server-code.ts";
import { shop } from "./sections/shop.ts";
import { startup } from "./sections/startup.ts";
import { throughput } from "./sections/throughput.ts";
import { Workspace } from "./workspace.ts";

const SECTIONS: readonly Section[] = [
  documents,
  graph,
  scaling,
  startup,
  coverage,
  exposure,
  throughput,
  memory,
  portmanGeneration,
  shop,
  realServers,
  audit,
  serverCode,
];

const options = readOptions(SECTIONS.map(({ id }) => id));
const workspace = await Workspace.open(options);
const targets: Target[] = [];

print("Machine and versions", await machineTable(workspace));
for (const section of SECTIONS.filter(({ id }) => options.only.includes(id))) {
  const started = performance.now();
  console.error(`Measuring ${section.id}…`);
  try {
    const findings = await section.measure(workspace);
    print(section.title, findings.markdown);
    targets.push(...findings.targets);
  } catch (thrown) {
    print(section.title, `Not measured: ${thrown instanceof Error ? thrown.message : thrown}`);
    targets.push({ work: section.title, target: "", measured: "not measured", isMet: undefined });
    process.exitCode = 1;
  }
  console.error(`${section.id} took ${Math.round((performance.now() - started) / 1000)} s.`);
}
print("Targets", table(["Work", "Target", "Measured", "Result"], targets.map(targetRow)));

function print(title: string, markdown: string): void {
  console.log(`### ${title}\n\n${markdown}\n`);
}

function targetRow({ work, target, measured, isMet }: Target): string[] {
  if (isMet === undefined) {
    return [work, target, measured, "unknown"];
  }
  return [work, target, measured, isMet ? "met" : "**not met**"];
}
