import { percentDecode, pointerSteps, valueUnder } from "../../../data/pointer.ts";
import { isContainer, isObject, type JsonObject } from "../../../data/values.ts";

/** The keys that lead from the root of the document to a value. */
export type Steps = readonly string[];

/** Swagger 2.0 has no unions, and only from OpenAPI 3.1 on is null a type. */
export type Version = "2.0" | "3.0" | "3.1";

export const startsWith = (steps: Steps, start: Steps): boolean =>
  start.every((step, i) => steps[i] === step);

/** Nothing for a place in another file, which an Overlay cannot reach. */
export const toSteps = (pointer: string): Steps | undefined =>
  pointer.startsWith("#/") ? pointerSteps(pointer) : undefined;

export const readReference = (reference: unknown): Steps | undefined =>
  typeof reference === "string" ? toSteps(percentDecode(reference)) : undefined;

/** The main file of a document, as an Overlay sees it. */
export class WrittenDocument {
  readonly version: Version;
  /** The map of named schemas. */
  readonly schemas: Steps;

  constructor(readonly root: unknown) {
    const openapi = this.get(["openapi"]);
    const later = /^3(\.0|$)/.test(String(openapi)) ? "3.0" : "3.1";
    this.version = openapi === undefined ? "2.0" : later;
    this.schemas = this.version === "2.0" ? ["definitions"] : ["components", "schemas"];
  }

  get(steps: Steps): unknown {
    return valueUnder(this.root, steps);
  }

  getObject(steps: Steps): JsonObject | undefined {
    const value = this.get(steps);
    return isObject(value) ? value : undefined;
  }

  listChildren(steps: Steps): Steps[] {
    const value = this.get(steps);
    return isContainer(value) ? Object.keys(value).map((key) => [...steps, key]) : [];
  }

  /** The end of a chain of references, if it is in this file. */
  follow(steps: Steps): Steps | undefined {
    const seen = new Set<unknown>();
    let current: Steps | undefined = steps;
    while (
      current &&
      this.get([...current, "$ref"]) !== undefined &&
      !seen.has(this.get(current))
    ) {
      seen.add(this.get(current));
      current = readReference(this.get([...current, "$ref"]));
    }
    return current && this.getObject(current) && current;
  }

  /** The name of the schema that a place lies in. */
  findSchemaName(steps: Steps): string | undefined {
    return startsWith(steps, this.schemas) ? steps[this.schemas.length] : undefined;
  }

  /** A schema, and all that describes the same value by way of references, members and branches. */
  listFamily(schema: Steps): Steps[] {
    const found = new Map<unknown, Steps>();
    const pending = [schema];
    for (let steps = pending.pop(); steps; steps = pending.pop()) {
      const node = this.getObject(steps);
      if (node === undefined || found.has(node)) {
        continue;
      }
      found.set(node, steps);
      const target = readReference(node.$ref);
      for (const key of ["allOf", "anyOf", "oneOf", "dependentSchemas"]) {
        pending.push(...this.listChildren([...steps, key]));
      }
      pending.push([...steps, "then"], [...steps, "else"], ...(target ? [target] : []));
    }
    return [...found.values()];
  }

  /** Where the schemas of the value at `path` are written or referred to, below that of `root`. */
  listSlots(root: Steps, path: Steps): Steps[] {
    let slots = [root];
    for (const key of path) {
      const parts = slots
        .flatMap((slot) => this.listFamily(slot))
        .flatMap((member) => this.listParts(member, key));
      slots = [...new Map(parts.map((part) => [JSON.stringify(part), part])).values()];
    }
    return slots;
  }

  private listParts(schema: Steps, key: string): Steps[] {
    const named = ["properties", "prefixItems", "items"]
      .filter((keyword) => keyword !== "items" || Array.isArray(this.get([...schema, keyword])))
      .map((keyword) => [...schema, keyword, key])
      .filter((part) => this.getObject(part));
    const others = [
      ...["items", "additionalItems", "additionalProperties"].map((keyword) => [
        ...schema,
        keyword,
      ]),
      ...this.listChildren([...schema, "patternProperties"]),
    ];
    return named.length > 0 ? named : others.filter((part) => this.getObject(part));
  }
}
