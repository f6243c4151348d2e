import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { resolveConfig } from "../../src/config/config.ts";
import { selectLoadSettings } from "../../src/config/load-settings.ts";
import { runSuites } from "../../src/index.ts";
import { lintDocument } from "../../src/lint/lint-document.ts";
import { openDocument } from "../../src/spec/open-document.ts";
import { folderWith } from "../support/scratch.ts";

const POTS = `openapi: 3.1.0
info: { title: Pots, version: "1" }
paths:
  /pots:
    get:
      parameters:
        - { name: debug, in: query, schema: { type: boolean } }
        - { name: trace, in: query, schema: { type: boolean } }
        - name: limit
          in: query
          schema: { type: integer, minimum: 1, maximum: 100 }
      responses: { 200: { description: OK } }
`;
const GET = "$.paths['/pots'].get";
const LIMIT = `${GET}.parameters[?@.name == 'limit'].schema`;

/** The first action stands in line 4. */
const overlay = (actions, version = "1.1.0") =>
  `overlay: ${version}\ninfo: { title: Mends, version: "1" }\nactions:\n${actions}\n`;

function setUp(overlays, files = { "api.yaml": POTS }) {
  const names = overlays.map((_, i) => `${i + 1}.yaml`);
  const folder = folderWith({
    ...files,
    ...Object.fromEntries(names.map((n, i) => [n, overlays[i]])),
  });
  const config = { overlays: names.map((name) => join(folder, name)) };
  const settings = selectLoadSettings(resolveConfig(config));
  return { folder, config, settings, input: { path: join(folder, "api.yaml") } };
}

async function apply(overlays, files) {
  const { folder, input, settings } = setUp(overlays, files);
  const warnings = [];
  const context = await openDocument(input, settings, (...warning) => warnings.push(warning));
  const place = (pointer) => {
    const { file, position } = context.files.locate(pointer);
    return `${file.slice(folder.length + 1)}:${position.line}`;
  };
  return {
    context,
    value: context.root.value,
    place,
    warnings: warnings.map(([message, pointer]) => `${place(pointer)}: ${message}`),
  };
}

async function applyTo(content, actions, version) {
  const files = { "api.yaml": { openapi: "3.1.0", x: content } };
  return (await apply([overlay(actions, version)], files)).value.x;
}

describe("an action", () => {
  test.each([
    [
      { a: { b: 1, c: [1] } },
      "{ target: $.x, update: { a: { c: [2], d: 3 } } }",
      { a: { b: 1, c: [1, 2], d: 3 } },
    ],
    [[1], "{ target: $.x, update: { a: 1 } }", [1, { a: 1 }]],
    [[1], "{ target: $.x, update: [2, 3] }", [1, 2, 3]],
    [{ a: 1, b: 2 }, "{ target: $.x.*, update: text }", { a: "text", b: "text" }],
    [
      { a: { b: 1 }, c: 1 },
      "{ target: $.x, update: { a: null, c: null } }",
      { a: { b: 1 }, c: null },
    ],
    [[1, 2, 1, 1, 3], '{ target: "$.x[?@ == 1]", remove: true }', [2, 3]],
    [[1, 2, 3], '{ target: "$.x[0,0]", remove: true }', [2, 3]],
    [{ a: { a: { a: 1 } }, b: { a: 2 } }, "{ target: $..a, remove: true, update: 1 }", { b: {} }],
    [
      { a: { b: 1 }, c: { d: 2 } },
      "{ target: $.x.c, copy: $.x.a }",
      { a: { b: 1 }, c: { d: 2, b: 1 } },
    ],
    [{ "a'b": 1, "c/~": 2 }, "{ target: $.x.*, remove: true }", {}],
    [
      [
        { a: 1, b: 1, c: 1 },
        { a: 1, b: 1, c: 2 },
      ],
      '{ target: "$.x[?@.a == 1 && @.b == 1 && @.c == 2]", remove: true }',
      [{ a: 1, b: 1, c: 1 }],
    ],
  ])("on %j: %s", async (content, action, result) => {
    expect(await applyTo(content, `- ${action}`)).toEqual(result);
  });

  test("may be reused, and sees what the one before it did", async () => {
    const actions = `- { $ref: "#/components/actions/add", target: $.x }
- { $ref: "#/components/actions/add", target: $.x.in }
components: { actions: { add: { fields: { update: { in: {} } } } } }`;
    expect(await applyTo({}, actions, "1.2.0")).toEqual({ in: { in: {} } });
  });

  test("replaces a value of another kind only in Overlay 1.0", async () => {
    const action = "- { target: $.x, update: { type: [string, 'null'] } }";
    expect(await applyTo({ type: "string" }, action, "1.0.0")).toEqual({
      type: ["string", "null"],
    });
    await expect(applyTo({ type: "string" }, action)).rejects.toThrow(
      /merges a list into a plain value at #\/x\/type.*1\.yaml:4:/,
    );
  });

  test("changes neither what an alias shares, nor how a number is spelled", async () => {
    const files = { "api.yaml": "openapi: 3.1.0\na: &a { id: 007 }\nb: *a\n" };
    const actions = "- { target: $.a, update: { big: 9007199254740993, v: 1.10, __proto__: {} } }";
    const { context, value } = await apply([overlay(actions)], files);
    const changed = context.root.child("a");
    expect(changed.keys().map((key) => changed.text(key))).toEqual([
      "007",
      "9007199254740993",
      "1.10",
      undefined,
    ]);
    expect(value.b).toEqual({ id: 7 });
  });
});

test("each part is placed at the line that a person would edit", async () => {
  const { place, warnings } = await apply([
    overlay(`- { target: "${GET}.parameters[0,1]", remove: true }
- target: ${LIMIT}
  update:
    maximum: 50
    multipleOf: 5`),
    overlay(`- { target: $.paths, update: { /jugs: {} } }
- { target: "$.paths['/jugs']", copy: "$.paths['/pots']" }`),
  ]);
  for (const path of ["pots", "jugs"]) {
    const schema = `#/paths/~1${path}/get/parameters/0/schema`;
    expect(
      ["", "/minimum", "/maximum", "/multipleOf", "/x"].map((key) => place(schema + key)),
    ).toEqual(["api.yaml:11", "api.yaml:11", "1.yaml:7", "1.yaml:8", "api.yaml:11"]);
  }
  expect([place("#/paths/~1jugs"), warnings]).toEqual(["2.yaml:4", []]);
});

test("a finding and a problem of `validate` point into the overlay", async () => {
  const { config, input, settings } = setUp([
    overlay(`- target: ${LIMIT}\n  update:\n    maximum: 50\n    example: 70`),
  ]);
  using server = Bun.serve({
    port: 0,
    hostname: "127.0.0.1",
    fetch: ({ url }) => new Response(null, { status: /(pots|=51)$/.test(url) ? 200 : 400 }),
  });
  const { findings } = await runSuites(input, { ...config, run: { baseUrl: server.url.origin } });
  const [file] = config.overlays;
  expect(findings.find(({ check }) => check === "accepted-invalid").location).toMatchObject({
    file,
    line: 6,
  });
  expect(await lintDocument(input, settings)).toMatchObject([{ file, line: 7 }]);
});

test("`extends` chooses among the files of the document", async () => {
  const files = {
    "api.yaml": "openapi: 3.1.0\npaths: { /pots: { $ref: parts/pots.yaml } }\n",
    "parts/pots.yaml": "get: { operationId: old }\n",
  };
  const { context, value, place } = await apply(
    [
      `${overlay("- { target: $.get, update: { operationId: new } }")}extends: parts/pots.yaml`,
      `${overlay("- { target: $, update: { x-a: 1 } }")}extends: ../elsewhere/api.yaml`,
    ],
    files,
  );
  const item = context.references.part(context.root.child("paths"), "/pots");
  const id = item.child("get").child("operationId");
  expect([id.value, place(id.pointer), value["x-a"]]).toEqual(["new", "1.yaml:4", 1]);
});

test("an action without an effect is a warning", async () => {
  const { warnings } = await apply([
    overlay("- { target: $.paths.none, remove: true }\n- { target: $.info, updates: {} }"),
  ]);
  expect(warnings.sort()).toEqual([
    '1.yaml:4: The target "$.paths.none" matches nothing.',
    expect.stringMatching(/^1.yaml:5: "updates" is no key.*"update"/),
    expect.stringMatching(/^1.yaml:5: An action without/),
  ]);
});

test.each([
  [POTS, /1\.yaml is not an OpenAPI Overlay/],
  [overlay("- {}", "2.0.0"), /Overlay 2.0.0 is not supported.*1\.yaml:1:/],
  [overlay("  target: $"), /"actions" must be a list.*1\.yaml:3:/],
  [overlay("- { remove: true }"), /"target" must be a JSONPath.*1\.yaml:4:/],
  [overlay("- { target: $.paths./pots, remove: true }"), /no valid JSONPath.*brackets.*1\.yaml:4:/],
  [overlay("- { target: $, remove: true }"), /whole document cannot be removed/],
  [overlay("- { target: $.info, copy: $.* }"), /"copy" must match one value, not 3/],
  [overlay("- { target: $.info, copy: $.info, update: {} }"), /both "update" and "copy"/],
  [overlay("- { target: $.info, $ref: '#/components/actions/a' }"), /no reusable action/],
])("a faulty overlay is refused with its place (%#)", async (text, message) => {
  await expect(apply([text])).rejects.toThrow(message);
});

test("copies that multiply are stopped", async () => {
  const { input, settings } = setUp([overlay("- { target: $.info, copy: $ }\n".repeat(40))]);
  await expect(
    openDocument(input, { ...settings, maxAliasExpansion: 500 }, () => {}),
  ).rejects.toThrow("adds more than 500 values");
});
