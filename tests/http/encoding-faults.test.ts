import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { forBody, forParameter, generate } from "../support/generate.ts";

const FORM = "application/x-www-form-urlencoded";
const V32 = { version: "3.2.0" };
const string = (more) => ({ type: "string", ...more });
const object = (properties, more) => ({
  type: "object",
  required: Object.keys(properties),
  properties,
  ...more,
});
const fault = (name) => generate(join(import.meta.dir, `../../fixtures/faults/${name}.yaml`));
const formOf = ({ request }) => new Response(request.body, { headers: request.headers }).formData();

describe("an escape is encoded once", () => {
  const sent = async (parameter, example, options = V32) =>
    (await forParameter({ required: true, schema: string(), example, ...parameter }, options)).valid
      .request;

  test("under allowReserved, where a lone percent sign is still encoded", async () => {
    expect((await fault("allow-reserved")).valid.request.url).toBe("/photos?at=shelf/a%2Fb:1");
    expect((await sent({ allowReserved: true }, "5% %c3%a9 é")).url).toBe(
      "/things?p=5%25%20%c3%a9%20%C3%A9",
    );
    expect((await sent({}, "a%2F")).url).toBe("/things?p=a%252F");
  });

  test("in a path and a cookie from 3.2 on, and in a field of a form", async () => {
    expect((await sent({ in: "path", allowReserved: true }, "a:%41?")).url).toBe(
      "/things/a:%41%3F",
    );
    expect((await sent({ in: "path", allowReserved: true }, "a:%41", {})).url).toBe(
      "/things/a%3A%2541",
    );
    expect((await sent({ in: "cookie", allowReserved: true }, "a/%41;")).headers).toEqual([
      ["Cookie", "p=a/%41%3B"],
    ]);
    const media = { example: { v: "a/%41&" }, encoding: { v: { allowReserved: true } } };
    expect(
      (await forBody(object({ v: string() }), { mediaType: FORM, media })).valid.request.body,
    ).toBe("v=a/%41%26");
  });

  test("a value that is valid once its escape is decoded is no case", async () => {
    const settings = { overrideBasicTestData: { invalidEnumValue: "%61" } };
    const { names } = await forParameter(
      { allowReserved: true, schema: { enum: ["a"] } },
      { settings },
    );
    expect(names).toEqual([]);
  });

  test("an escaped dot segment is not sent in a path", async () => {
    expect((await sent({ in: "path", allowReserved: true }, "%2e%2E")).url).toBe("/things/a");
  });

  test("style: cookie encodes nothing, and sends no value that would need it", async () => {
    const cookie = { in: "cookie", style: "cookie" };
    expect((await sent(cookie, "a%2C%20b")).headers).toEqual([["Cookie", "p=a%2C%20b"]]);
    expect((await sent(cookie, "a;b")).headers).toEqual([["Cookie", "p=a"]]);
    expect((await sent({ ...cookie, schema: {} }, { r: 1, g: "2%" })).headers).toEqual([
      ["Cookie", "r=1; g=2%"],
    ]);
  });
});

describe("multipart", () => {
  const isFile = async (schema, options = {}) => {
    const { valid } = await forBody(object({ v: schema }), {
      mediaType: "multipart/form-data",
      ...options,
    });
    return typeof (await formOf(valid)).get("v") !== "string";
  };

  test("each item of both kinds of file list is a part with a file name", async () => {
    const form = await formOf((await fault("multipart-file-list")).valid);
    expect([form.get("scans").name, form.get("photos").name]).toEqual(["scans.bin", "photos.bin"]);
  });

  test.each([
    [true, {}, {}],
    [true, { type: "array" }, {}],
    [true, { anyOf: [{ type: "array", items: {} }, { type: "null" }] }, {}],
    [true, { type: "array", items: {} }, { version: "3.0.3" }],
    [false, {}, { version: "3.0.3" }],
    [false, { example: "text" }, {}],
    [false, { maxLength: 3 }, {}],
    [false, { type: "array", items: string() }, {}],
    [false, {}, { media: { encoding: { v: { contentType: "text/plain" } } } }],
  ])("a file: %p, for %j with %j", async (expected, schema, options) => {
    expect(await isFile(schema, options)).toBe(expected);
  });

  const parts = (...texts) =>
    `${texts.map((text) => `--openapi-testgen-boundary\r\n${text}\r\n`).join("")}--openapi-testgen-boundary--\r\n`;
  const meta = object({ title: string() });

  test("an object in multipart/related has named parts, and the header names the type of the first", async () => {
    const schema = object({ meta, file: string({ format: "binary" }) });
    const { valid, named } = await forBody(schema, { mediaType: "multipart/related" });
    expect(valid.request.headers).toEqual([
      [
        "Content-Type",
        'multipart/related; type="application/json"; boundary=openapi-testgen-boundary',
      ],
    ]);
    const metaPart =
      'Content-Disposition: form-data; name="meta"\r\nContent-Type: application/json\r\n\r\n{"title":"a"}';
    expect(valid.request.body).toContain(metaPart);
    expect(named("Missed Required Object Properties file").request.body).toBe(parts(metaPart));
  });

  test("a list in multipart/mixed has a part for each item, by its position's encoding", async () => {
    const schema = {
      type: "array",
      minItems: 3,
      prefixItems: [meta, { type: "integer" }],
      items: {},
    };
    const media = { itemEncoding: { contentType: "image/png" }, prefixEncoding: [{}, {}] };
    const { valid, named } = await forBody(schema, { mediaType: "multipart/mixed", media, ...V32 });
    const json = "Content-Type: application/json\r\n\r\n";
    const rest = ["Content-Type: text/plain\r\n\r\n1", "Content-Type: image/png\r\n\r\na"];
    expect(valid.request.body).toBe(parts(`${json}{"title":"a"}`, ...rest));
    expect(named("title Invalid Type").request.body).toBe(
      parts(`${json}{"title":{"invalid":"type"}}`, ...rest),
    );
  });

  test("itemSchema describes each part", async () => {
    const media = { itemSchema: meta };
    const { valid } = await forBody(undefined, { mediaType: "multipart/mixed", media, ...V32 });
    expect(valid.request.body).toBe(parts('Content-Type: application/json\r\n\r\n{"title":"a"}'));
  });

  test("a body that is only a string is one part, unless its example is the whole text", async () => {
    const { valid } = await forBody(string(), { mediaType: "multipart/mixed" });
    expect(valid.request).toMatchObject({
      body: parts("Content-Type: application/octet-stream\r\n\r\na"),
      headers: [["Content-Type", "multipart/mixed; boundary=openapi-testgen-boundary"]],
    });
    const example = "--batch\r\n\r\nGET /a\r\n--batch--\r\n";
    const written = await forBody(string(), { mediaType: "multipart/mixed", media: { example } });
    expect(written.valid.request).toMatchObject({
      body: example,
      headers: [["Content-Type", "multipart/mixed; boundary=batch"]],
    });
  });
});

describe("a JSON part of a form shows its types", () => {
  const schema = object({ meta: object({ title: string() }), note: string() });
  const declared = { encoding: { meta: { contentType: "application/json" } } };

  test.each([
    ["multipart/form-data", {}, "abc"],
    ["multipart/form-data", declared, '"abc"'],
    [FORM, declared, '"abc"'],
  ])("%s with %j", async (mediaType, media, wrongPart) => {
    const { named, names, report } = await forBody(schema, { mediaType, media });
    const metaOf = async (ending) => (await formOf(named(ending))).get("meta");
    expect(await metaOf("Property meta Invalid Type")).toBe(wrongPart);
    expect(await metaOf("title Invalid Type")).toBe('{"title":{"invalid":"type"}}');
    expect(await metaOf("Null For Required Property title")).toBe('{"title":null}');
    expect(names.filter((name) => name.includes("Property note"))).toEqual([]);
    expect(report.coverage).toEqual({ constraints: 6, covered: 6, unbreakable: 2 });
  });

  test("but a text may be taken for the object's property of the same name", async () => {
    const nested = { type: "object", properties: { meta: string() } };
    const { names } = await forBody(object({ other: nested, meta: structuredClone(nested) }), {
      mediaType: "multipart/form-data",
    });
    expect(names.filter((name) => name.endsWith("meta Invalid Type"))).toEqual([
      "Incorrect Request Body: Object Property meta Object Property meta Invalid Type",
      "Incorrect Request Body: Object Property other Object Property meta Invalid Type",
    ]);
    expect(names).toContain("Incorrect Request Body: Object Property other Invalid Type");
  });

  test("but a field that is declared as a string of JSON may be taken for its text", async () => {
    const { names } = await forBody(object({ meta: string() }), {
      mediaType: FORM,
      media: declared,
    });
    expect(names.filter((name) => name.includes("Property meta"))).toEqual([]);
  });
});

describe("a querystring", () => {
  const forQuery = (type, schema) =>
    forParameter({ in: "querystring", required: true, content: { [type]: { schema } } }, V32);

  test("of JSON is the whole query", async () => {
    const { valid, named } = await forQuery(
      "application/json",
      object({ n: { type: "integer", maximum: 5 } }),
    );
    expect(valid.request.url).toBe("/things?%7B%22n%22%3A1%7D");
    expect(named("Maximum Boundary Number").request.url).toBe("/things?%7B%22n%22%3A6%7D");
    expect(named("Missed Required Query Parameter p").request.url).toBe("/things");
  });

  test("of text is escaped", async () => {
    const { valid, named } = await forQuery("text/plain", string({ example: "a&b", maxLength: 3 }));
    expect([valid.request.url, named("Length String").request.url]).toEqual([
      "/things?a%26b",
      "/things?aaaa",
    ]);
  });

  test("that is a form keeps what its fields ask of each other", async () => {
    const properties = { from: { type: "integer" }, to: { type: "integer" } };
    const schema = {
      type: "object",
      required: ["from"],
      properties,
      dependentRequired: { from: ["to"] },
    };
    const { valid, cases } = await forQuery(FORM, schema);
    expect(valid.request.url).toBe("/things?from=1&to=1");
    expect(cases.find(({ name }) => name.includes("Dependent")).request.url).toBe("/things?from=1");
  });

  test("that is too long for a URL is no case", async () => {
    const { ledger } = await forQuery("text/plain", string({ maxLength: 9000 }));
    expect(ledger().find(({ constraint }) => constraint.keyword === "maxLength").note).toContain(
      "too long",
    );
  });
});

describe("XML", () => {
  const forXml = (schema, media) =>
    forBody({ xml: { name: "r" }, ...schema }, { mediaType: "application/xml", media, ...V32 });
  const markup = ({ request }) => request.body.replace(/^<\?.*?\?>/, "");
  const node = (nodeType, more) => ({ xml: { nodeType, ...more } });

  test("a name that the encoder makes legal is judged as it is sent", async () => {
    const { names, ledger } = await fault("xml-property-names");
    expect(names.filter((name) => name.includes("Property Name"))).toEqual([]);
    expect(
      ledger().find(({ constraint }) => constraint.keyword === "propertyNames").note,
    ).toBeString();
    const tooLong = await forXml({ type: "object", propertyNames: { maxLength: 2 } });
    expect(markup(tooLong.named("Too Long"))).toContain("<aaa>");
  });

  test("an unexpected property that has the XML name of a declared one is no case", async () => {
    const closed = (name) =>
      forXml({ properties: { a: { xml: { name } } }, additionalProperties: false });
    const [strayName] = Object.keys(
      (await closed("b")).named("Unexpected Additional Property").body,
    ).slice(-1);
    const { cases } = await closed(strayName);
    expect(cases.filter(({ body }) => body?.[strayName] !== undefined)).toEqual([]);
  });

  test("text and cdata stand in their element, and get cases", async () => {
    const price = object({
      unit: string(node("attribute")),
      amount: { type: "integer", maximum: 9, ...node("text") },
    });
    const note = object({ text: string({ example: "a]]>b", ...node("cdata") }) });
    const { valid, named } = await forXml(object({ price, note }));
    const noteMarkup = "<note><![CDATA[a]]]]><![CDATA[>b]]></note>";
    expect(markup(valid)).toBe(`<r><price unit="a">1</price>${noteMarkup}</r>`);
    expect(markup(named("Maximum Boundary Number"))).toBe(
      `<r><price unit="a">10</price>${noteMarkup}</r>`,
    );
  });

  test("none puts an object's properties into the element around it, and element wraps a list", async () => {
    const inline = object({ n: { type: "integer" } }, node("none"));
    const list = { type: "array", items: string({ xml: { name: "i" } }), ...node("element") };
    const { valid, named } = await forXml(object({ inline, list }));
    expect(markup(valid)).toBe("<r><n>1</n><list><i>a</i></list></r>");
    expect(markup(named("n Invalid Type"))).toBe("<r><n>abc</n><list><i>a</i></list></r>");
  });

  test("a tuple keeps the order of its texts and elements", async () => {
    const prefixItems = [
      string(node("text")),
      string({ xml: { name: "b" } }),
      string(node("text")),
    ];
    const { valid } = await forXml({ type: "array", prefixItems }, { example: ["x", "y", "z"] });
    expect(markup(valid)).toBe("<r>x<b>y</b>z</r>");
  });

  test("a text that is valid once it is trimmed is no case", async () => {
    const settings = { overrideBasicTestData: { invalidEnumValue: " a " } };
    const { names } = await forBody(object({ v: { enum: ["a"] } }), {
      mediaType: "application/xml",
      settings,
    });
    expect(names.filter((name) => name.includes("Enum"))).toEqual([]);
  });
});
