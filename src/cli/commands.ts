import type { FlagDefinition, Flags } from "./flags.ts";

export interface CommandDefinition {
  readonly usage: string;
  readonly description: string;
  readonly flags: readonly FlagDefinition[];
  /**
   * Imports the code late, so that `--help` and `--version` load none of it. The command gives its
   * exit code.
   */
  load(): Promise<(flags: Flags) => Promise<number>>;
}

const DOCUMENT_FLAGS: readonly FlagDefinition[] = [
  ["--spec-file <file>", "The OpenAPI document: a path, a URL, or - for standard input"],
  ["--spec-header <header>", 'A header for the download of the document, as "Name: value"'],
  ["--allow-remote-refs", "Follow references to any http or https URL"],
  ["--ref-root <folder>", "Another folder that references may lead into"],
];

const LOG_LEVEL_FLAG: FlagDefinition = [
  "--log-level <level>",
  "ALL, TRACE, DEBUG, INFO, WARN, ERROR or OFF",
];

/** The flags of every command that reads the config. */
const CONFIG_FLAGS: readonly FlagDefinition[] = [
  ...DOCUMENT_FLAGS,
  ["--overlay <file>", "An OpenAPI Overlay to apply to the document first"],
  ["--config-file <file>", "A YAML or JSON config; flags beat it"],
  ["--setting <key=value>", "A key of testGenerationSettings; dots nest, and key[]=value appends"],
  ["--parser-setting <key=value>", "A key of parserSettings"],
  ["--plugin <file>", "A .ts or .js file whose default export is a module of extensions"],
  LOG_LEVEL_FLAG,
];

const SELECTION_FLAGS: readonly FlagDefinition[] = [
  [
    "--include <selector>",
    'Only these operations: a method, a path glob, both as in "GET /pots/**", a tag or an id',
  ],
  ["--exclude <selector>", "Not these operations; they get no request at all"],
  ["--changed-since <base>", "Only the operations that differ from a document or a git revision"],
];

/** The flags of every command that sends requests. */
const SERVER_FLAGS: readonly FlagDefinition[] = [
  [
    "--base-url <url>",
    "The API, with its base path (required). A faulty one may act on an invalid request",
  ],
  [
    "--header <header>",
    'A header for each request, as "Name: value"; ${env:NAME} reads a variable',
  ],
  ["--user <name:password>", "Log in by HTTP Basic; the password is best given as ${env:NAME}"],
  ["--other-user <header>", 'The credential of a second user, as "Name: value"'],
  ["--token-url <url>", "Get OAuth2 tokens there, by the client credentials grant"],
  ["--client-id <id>", "The OAuth2 client"],
  ["--client-secret <secret>", "Its secret, best as ${env:NAME}"],
  ["--concurrency <count>", "Requests under way at once (default: 8)"],
  ["--rate-limit <count>", "The most requests a second"],
  ["--timeout <seconds>", "How long one request may take (default: 10)"],
  ["--max-response-bytes <count>", "How much of a response is read (default: 16384)"],
  ["--wait <seconds>", "Wait this long for a server that is still starting"],
  ["--proxy <url>", "Send everything through this http or https proxy"],
  ["--client-cert <file>", "A client certificate, in PEM form"],
  ["--client-key <file>", "Its key, unless that is in the same file"],
  [
    "--insecure",
    "Take any server certificate. Others on the network can then read your credentials",
  ],
  ["--ca-file <file>", "More certificate authorities to trust, in PEM form"],
  ["--journal <file>", "Where the journal of writes is kept (default: in the state folder)"],
];

const CONSENT_FLAGS: readonly FlagDefinition[] = [
  [
    "--allow-writes",
    "Also send valid writes: make the resources that requests need, and remove them afterwards",
  ],
  [
    "--allow <selector>",
    "Send these operations even where they could harm data that the run did not make",
  ],
  ["--allow-destructive", "Also send what could harm data that the run did not make; it goes last"],
];

/** It also runs when the command line names no command. */
export const DEFAULT_COMMAND: CommandDefinition = {
  usage: "generate [spec]",
  description: "Generate the test suites of an OpenAPI document (the default)",
  flags: [
    ...CONFIG_FLAGS,
    ...SELECTION_FLAGS,
    ["--output-dir <folder>", "Where the files go (default: generated)"],
    ["--generator <id>", "test-suite-writer (default), template, postman or har"],
    ["--generator-option <key=value>", "An option of the generator"],
    [
      "--findings <report>",
      "Write one test for each finding of a JSON report, in place of the suites",
    ],
    ["--coverage-file <file>", "Write each constraint with its cases, as JSON or Markdown (.md)"],
    ["--always-write-test", "Write what succeeded even if some operations fail"],
    [
      "--check",
      "Write nothing; exit with 1 if a file would change, or a saved case is stale or outdated",
    ],
  ],
  load: async () => (await import("./generate-command.ts")).generateCommand,
};

export const COMMANDS: readonly CommandDefinition[] = [
  DEFAULT_COMMAND,
  {
    usage: "init [spec]",
    description: "Write a first openapi-testgen.yaml for an OpenAPI document",
    flags: [...DOCUMENT_FLAGS, LOG_LEVEL_FLAG],
    load: async () => (await import("./init/init-command.ts")).initCommand,
  },
  {
    usage: "run [spec]",
    description: "Send the cases to a running API, and report what it gets wrong",
    flags: [
      ...CONFIG_FLAGS,
      ...SELECTION_FLAGS,
      ...SERVER_FLAGS,
      ...CONSENT_FLAGS,
      ["--report <format=file>", "Write a report: html, json, junit, markdown, overlay or sarif"],
      [
        "--suite-file <file>",
        "Run the saved suites of a file or folder, in place of generated ones",
      ],
      ["--keep-resources", "Do not remove what the run made"],
      ["--dry-run", "Print what would be made, sent and held back, and send nothing"],
      ["--save-learned <file>", "Write what the run found out as config, for exported tests"],
      [
        "--min-reached <percent>",
        "Exit with 2 if a smaller share of the operations accepts a valid request",
      ],
      ["--strict-status", "Demand each case's own status"],
      ["--max-time <seconds>", "End the tests in time to clean up and report within this time"],
      [
        "--explore <seconds>",
        "Go on for so long with random valid values and orders of operations",
      ],
      ["--max-failures <count>", "Stop once so many causes have failed the run"],
      ["--seed <number>", "Repeat the random choices of an earlier run"],
      ["--shard <i/n>", "Run one of n equal parts, such as 2/8"],
      [
        "--fail-on <checks>",
        "Fail on the findings of these checks too: all, or ids with commas between them",
      ],
      ["--skip-check <id>", "Turn a check off"],
      ["--accepted <file>", "The known findings, which do not fail the run"],
      ["--accept-all", "Write this run's findings to the file of --accepted"],
    ],
    load: async () => (await import("./run-command.ts")).runCommand,
  },
  {
    usage: "replay <report> [...fingerprints]",
    description: "Play the findings of a JSON report again, and say which are mended",
    flags: [...CONFIG_FLAGS, ...SERVER_FLAGS, ...CONSENT_FLAGS],
    load: async () => (await import("./replay-command.ts")).replayCommand,
  },
  {
    usage: "clean-up [spec]",
    description: "Remove what unfinished runs have left on a server",
    flags: [
      ...CONFIG_FLAGS,
      ...SERVER_FLAGS,
      ["--mark <mark>", "The mark of a run whose journal is gone"],
      ["--dry-run", "Print what would be removed, and change nothing"],
    ],
    load: async () => (await import("./clean-up-command.ts")).cleanUpCommand,
  },
  {
    usage: "resources [spec]",
    description:
      "Show how run would make, find and remove what the requests need; it sends nothing",
    flags: [...CONFIG_FLAGS, ...SELECTION_FLAGS],
    load: async () => (await import("./resources-command.ts")).resourcesCommand,
  },
  {
    usage: "validate [spec]",
    description: "List what is wrong with an OpenAPI document, by file and line",
    flags: [...CONFIG_FLAGS, ["--strict", "Exit with 1 for warnings too"]],
    load: async () => (await import("./validate-command.ts")).validateCommand,
  },
  {
    usage: "rules",
    description: "List each rule's id, name and the keywords that it breaks",
    flags: CONFIG_FLAGS,
    load: async () => (await import("./rules-command.ts")).rulesCommand,
  },
];
