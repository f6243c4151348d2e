import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { forBody, generate } from "../support/generate.ts";

const fault = (name) => generate(join(import.meta.dir, `../../fixtures/faults/${name}.yaml`));

describe("integer formats", () => {
  const pastRange = async (schema) => {
    const { cases } = await forBody({ type: "integer", ...schema });
    return cases
      .filter(({ name }) => name.endsWith("Format Range"))
      .map(({ request }) => request.body);
  };

  test.each([
    ["int8", "128", "-129"],
    ["int16", "32768", "-32769"],
    ["uint8", "256", "-1"],
    ["uint16", "65536", "-1"],
    ["uint32", "4294967296", "-1"],
    ["uint64", "18446744073709551616", "-1"],
    ["double-int", "9007199254740993", "-9007199254740993"],
  ])("%s is broken by %s and %s", async (format, above, below) => {
    expect(await pastRange({ format })).toEqual([above, below]);
  });

  test("an end that a bound guards gets no second case, and the narrowest format counts", async () => {
    expect(await pastRange({ format: "uint8", minimum: 0 })).toEqual(["256"]);
    expect(await pastRange({ format: "uint8", minimum: -9, maximum: 255 })).toEqual(["-1"]);
    expect(await pastRange({ allOf: [{ format: "int64" }, { format: "int8" }] })).toEqual([
      "128",
      "-129",
    ]);
  });

  test("an example outside the range is passed over", async () => {
    expect((await forBody({ type: "integer", format: "uint8", example: 300 })).valid.body).toBe(1);
  });

  test("a string of an integer format holds digits", async () => {
    const result = await fault("uint64-as-string");
    expect(result.valid.request.url).toBe("/firings?serial=1&shelf=1");
    expect(result.named("Above Integer Format Range").request.url).toBe(
      "/firings?serial=1&shelf=256",
    );
  });
});

describe("a discriminator", () => {
  const branch = (kind, size) => ({
    type: "object",
    required: ["kind", size],
    properties: { kind, [size]: {} },
  });
  const pots = async (mug, plate) => {
    const oneOf = [{ $ref: "#/components/schemas/Mug" }, { $ref: "#/components/schemas/Plate" }];
    const schemas = { Mug: branch(mug, "volume"), Plate: branch(plate, "width") };
    const { cases } = await forBody(
      { oneOf, discriminator: { propertyName: "kind" } },
      { components: { schemas } },
    );
    const tags = cases
      .filter(({ body }) => body?.volume !== undefined)
      .map(({ body }) => body.kind);
    return {
      isLeftOut: tags.includes(undefined),
      isUnknown: tags.some((tag) => typeof tag === "string" && tag !== "Mug"),
    };
  };

  test("is left out and made unknown where the branches require and list it", async () => {
    expect(await pots({ const: "Mug" }, { enum: ["Plate"] })).toEqual({
      isLeftOut: true,
      isUnknown: true,
    });
  });

  test("is not made unknown where the schema takes any string, as a plain validator then does", async () => {
    expect(await pots({ type: "string" }, { type: "string" })).toEqual({
      isLeftOut: true,
      isUnknown: false,
    });
  });

  test("that no branch declares is in the valid request and in every case", async () => {
    const { valid, cases } = await fault("discriminator-undeclared");
    expect(valid.body).toEqual({ volume: 1, kind: "mug" });
    const objects = cases.filter(({ name }) => name.includes("Object Propert"));
    expect(new Set(objects.map(({ body }) => body.kind))).toEqual(new Set(["mug", "plate"]));
  });
});
