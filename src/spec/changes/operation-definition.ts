import { isObject, mapValues } from "../../data/values.ts";
import type { DocumentedResponse, MediaType, Operation, Parameter } from "../document.ts";
import { classifyMediaType } from "../media-types.ts";
import type { ReadContext } from "../read-context.ts";
import { parameterKey } from "../read-parameters.ts";
import { findSchemaName } from "../schema.ts";
import { type Definition, defineSchema, isProse, type Part, toSet } from "./schema-definition.ts";

/** Tags, servers and prose are left out, since they decide no request and no verdict. */
export function defineOperation(operation: Operation, context: ReadContext): Definition {
  const { name, pointer, extensions } = operation;
  const statuses = operation.statuses.filter((status) => !status.startsWith("x-"));
  const facts = {
    ...Object.fromEntries(Object.entries(extensions).filter(([key]) => !isProse(key))),
    operationId: name,
    links: toSet(operation.links ?? []),
  };
  return define(pointer, facts, [
    ...unlessBroken("parameters", () => operation.parameters.map(defineParameter)),
    ...unlessBroken("request body", () => defineBody(operation)),
    ...unlessBroken("security", () => defineSecurity(operation, context)),
    ...statuses.flatMap((status) =>
      unlessBroken(`response ${status}`, () =>
        defineResponse(status, operation.response?.(status)),
      ),
    ),
  ]);
}

function define(
  pointer: string | undefined,
  facts: Definition["facts"],
  parts: readonly Part[] = [],
): Definition {
  return { pointer, facts, listParts: () => new Map(parts) };
}

/** What cannot be read in either document has not changed, and could not be tested anyway. */
function unlessBroken(label: string, read: () => Part[]): Part[] {
  try {
    return read();
  } catch {
    return [[`${label} with an error`, define(undefined, {})]];
  }
}

function defineParameter(parameter: Parameter): Part {
  const { schema, wholeQuery, pointer, examplePointers: _, name: __, ...facts } = parameter;
  const content = wholeQuery ? [defineMedia(wholeQuery)] : [];
  return [
    `parameter ${parameterKey(parameter)}`,
    define(pointer, facts, [["schema", defineSchema(schema)], ...content]),
  ];
}

function defineMedia(media: MediaType): Part {
  const { name, schema, pointer, examplePointers: _, ...facts } = media;
  const rootElement = classifyMediaType(name) === "xml" ? findSchemaName(schema) : undefined;
  return [name, define(pointer, { ...facts, rootElement }, [["schema", defineSchema(schema)]])];
}

function defineBody({ requestBody }: Operation): Part[] {
  if (requestBody === undefined) {
    return [];
  }
  const { pointer, required, content } = requestBody;
  return [["request body", define(pointer, { required }, content.map(defineMedia))]];
}

function defineResponse(status: string, response: DocumentedResponse | undefined): Part[] {
  if (response === undefined) {
    return [];
  }
  const headers = response.headers.map(
    ({ name, required, schema, pointer }): Part => [
      `header ${name.toLowerCase()}`,
      define(pointer, { required }, [["schema", defineSchema(schema)]]),
    ],
  );
  const parts = [...response.content.map(defineMedia), ...headers];
  return [[`response ${status}`, define(response.pointer, {}, parts)]];
}

function defineSecurity({ security, securityPointer }: Operation, context: ReadContext): Part[] {
  const entries = security.map((entry) => toSet(entry.map(({ id, scopes }) => [id, scopes])));
  const schemes = security.flat().map(({ id }): Part => {
    const { value, pointer } = context.adapter.securityScheme(id);
    return [`security scheme ${id}`, define(pointer, isObject(value) ? withoutProse(value) : {})];
  });
  return [["security", define(securityPointer, { security: toSet(entries) }, schemes)]];
}

/** The scopes that an operation needs are in its own entry. A flow's list only describes them. */
function withoutProse(scheme: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const kept = Object.entries(scheme).filter(
    ([key]) => key !== "description" && key !== "scopes" && !isProse(key),
  );
  return mapValues(Object.fromEntries(kept), (value) =>
    isObject(value) ? withoutProse(value) : value,
  );
}
