import { unicodeEscapes } from "../../data/escapes.ts";
import { NAME } from "../../model/product.ts";
import { BASE_URL_VARIABLE, type Starter } from "./starter.ts";

const PLAIN_SCALAR = /^[A-Za-z][\w./-]*$/;
const YAML_WORD = /^(true|false|null|yes|no|on|off|y|n)$/i;

const CREDENTIAL_HINT = [
  "  # The document asks for no credential. If the server does, add a line like this:",
  '  # headers: { Authorization: "Bearer ${env:API_TOKEN}" }',
];

export function printConfig(starter: Starter, schemaFile: string): string {
  const sections = [
    [`# yaml-language-server: $schema=${schemaFile}`, `specFile: ${quote(starter.specFile)}`],
    printParserSettings(starter),
    printCredentials(starter),
    printRunSettings(starter),
    printGeneratorSettings(starter),
  ];
  const printed = sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`);
  return printed.join("\n");
}

export function printNextSteps(starter: Starter): string {
  const assignments = starter.credentials.slice(0, 1).map(({ variable }) => `${variable}=...`);
  if (starter.localServer === undefined) {
    assignments.unshift(`${BASE_URL_VARIABLE}=${suggestBaseUrl(starter)}`);
  }
  const server =
    starter.localServer === undefined
      ? "a test server"
      : `your test server at ${starter.localServer}`;
  return `Next, start ${server}, and run:\n\n  ${[...assignments, NAME, "run"].join(" ")}\n`;
}

function printParserSettings({
  parserSettings: { allowRemoteReferences, referenceRoots },
}: Starter): string[] {
  const lines: string[] = [];
  if (allowRemoteReferences) {
    lines.push("  allowRemoteReferences: true");
  }
  if (referenceRoots.length > 0) {
    lines.push(`  referenceRoots: [${referenceRoots.map(quote).join(", ")}]`);
  }
  return lines.length === 0 ? [] : ["parserSettings:", ...lines];
}

function printCredentials({ credentials }: Starter): string[] {
  if (credentials.length === 0) {
    return [];
  }
  const lines = credentials.map(({ schemeId, prefix, variable, hint }) => {
    const value = `${prefix}\${env:${variable}}`;
    return `    ${quote(schemeId)}: ${quote(value)} # ${hint}`;
  });
  return [
    "testGenerationSettings:",
    "  # Secrets come from the environment. Where an operation takes several schemes, one is enough.",
    "  # Delete the line of a scheme whose credential you give by --header, --user or a login.",
    "  validSecurityValues:",
    ...lines,
  ];
}

function printRunSettings(starter: Starter): string[] {
  const baseUrl = starter.localServer ?? `\${env:${BASE_URL_VARIABLE}}`;
  return [
    "run:",
    "  # A test server, with its base path. A faulty server may act on an invalid request.",
    `  baseUrl: ${quote(baseUrl)}`,
    ...(starter.credentials.length === 0 ? CREDENTIAL_HINT : []),
    "  # With true, valid writes are sent too, and far more is tested. The run removes what it makes.",
    "  allowWrites: false",
    "  # Every kind of finding fails the run. To start with known ones, see --accepted and --accept-all.",
    "  failOn: all",
  ];
}

function printGeneratorSettings({ templateSet }: Starter): string[] {
  return [
    `# "${NAME} generate" writes the same cases as tests that you can commit.`,
    "generator: template",
    "generatorOptions:",
    "  # One of restassured-java, restassured-kotlin, pytest and typescript.",
    `  templateSet: ${templateSet}`,
    "  # The tests make the resources that they need, and remove them afterwards.",
    "  setUp: true",
    "  # Any status that refuses the request passes.",
    "  strictStatus: false",
    "  # A test fails if what it needs cannot be made. With false, it is skipped.",
    "  strictSetUp: true",
    "  # Each operation's cases are the rows of one table.",
    "  compact: true",
  ];
}

/** The user pastes this into a shell, so a path with any other character is left out. */
function suggestBaseUrl({ basePath }: Starter): string {
  return `http://localhost:8080${/^[\w./%-]*$/.test(basePath) ? basePath : ""}`;
}

/**
 * A JSON string is a YAML one too, once the characters that YAML forbids or takes for line breaks
 * are escaped.
 */
function quote(text: string): string {
  if (PLAIN_SCALAR.test(text) && !YAML_WORD.test(text)) {
    return text;
  }
  return JSON.stringify(text).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\ufffe\uffff]/gu, unicodeEscapes);
}
