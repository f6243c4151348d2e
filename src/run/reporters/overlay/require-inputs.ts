import { pointerSteps } from "../../../data/pointer.ts";
import { asList, type JsonObject, sameValue, without } from "../../../data/values.ts";
import type { Operation } from "../../../spec/document.ts";
import { rankMediaTypes } from "../../../spec/media-types.ts";
import type { OperationResult } from "../../report/run-report.ts";
import type { Draft } from "./draft.ts";
import { type Steps, toSteps } from "./written-document.ts";

type RequiredInput = NonNullable<OperationResult["requiredInputs"]>[number];

/** Makes one operation require an input. What it shares with others becomes its own first. */
export function requireInput(input: RequiredInput, operation: Operation, draft: Draft): void {
  const steps = toSteps(operation.pointer);
  if (steps === undefined) {
    return;
  }
  const what =
    input.in === "body"
      ? `${input.key || "a body"}${input.key && " in its body"}`
      : `the ${input.in} parameter ${input.key}`;
  const editor = new RequestEditor(
    steps,
    draft,
    `${operation.method} ${operation.path} needs ${what}`,
  );
  if (input.in !== "body") {
    editor.requireParameter(input.in, input.key, true);
    return;
  }
  const path = pointerSteps(input.key);
  if (draft.version !== "2.0") {
    editor.requireInBody(path, rankMediaTypes(operation.requestBody?.content ?? [])[0]?.name ?? "");
    return;
  }
  const body = editor.requireParameter("body", undefined, false);
  if (body !== undefined) {
    editor.requireInSchema([...body, "schema"], path);
  } else if (path[0] !== undefined) {
    editor.requireParameter("formData", path[0], false);
  }
}

class RequestEditor {
  constructor(
    private readonly operation: Steps,
    private readonly draft: Draft,
    private readonly description: string,
  ) {}

  /** Gives the place of the operation's own parameter. `mayAdd` allows one that the document lacks. */
  requireParameter(location: string, name: string | undefined, mayAdd: boolean): Steps | undefined {
    const { draft, operation, description } = this;
    const spell = (text: unknown): unknown =>
      location === "header" ? String(text).toLowerCase() : text;
    const read = (steps: Steps): JsonObject | undefined => {
      const end = draft.follow(steps);
      return end && draft.getObject(end);
    };
    const isWanted = (steps: Steps): boolean =>
      read(steps)?.in === location &&
      (name === undefined || spell(read(steps)?.name) === spell(name));
    const own = draft.listChildren([...operation, "parameters"]);
    const shared = draft.listChildren([...operation.slice(0, -1), "parameters"]);
    const found = own.find(isWanted);
    if (found !== undefined) {
      draft.replace(found, { ...read(found), required: true }, description);
      return found;
    }

    const inherited = shared.filter(isWanted).map(read)[0];
    // One that is written in another file may be the very one.
    const isLacking = mayAdd && [...own, ...shared].every(read);
    if (inherited === undefined && !isLacking) {
      return undefined;
    }
    const text = draft.version === "2.0" ? { type: "string" } : { schema: { type: "string" } };
    const added = { ...(inherited ?? { name, in: location, ...text }), required: true };
    draft.change(
      operation,
      { parameters: [...own.map((steps) => draft.get(steps)), added] },
      description,
    );
    return [...operation, "parameters", String(own.length)];
  }

  /** The media types that have the same schema as the one that was sent get the demand too. */
  requireInBody(path: Steps, sentType: string): void {
    const { draft, description } = this;
    const body = [...this.operation, "requestBody"];
    const end = draft.follow(body);
    if (end === undefined) {
      return;
    }
    draft.replace(body, { ...draft.getObject(end), required: true }, description);
    const sent = draft.get([...body, "content", sentType, "schema"]);
    const schemas = draft
      .listChildren([...body, "content"])
      .map((media) => [...media, "schema"])
      .filter((schema) => sameValue(draft.get(schema), sent));
    for (const schema of schemas) {
      this.requireInSchema(schema, path);
    }
  }

  requireInSchema(steps: Steps, path: Steps): void {
    const { draft, description } = this;
    const schema = draft.getObject(steps);
    const holders = path.flatMap((_, depth) => draft.listSlots(steps, path.slice(0, depth)));
    // The server may demand it of one branch only.
    const isInUnion = holders
      .flatMap((holder) => draft.listFamily(holder))
      .some((member) =>
        ["anyOf", "oneOf"].some((key) => countBranches(draft, [...member, key]) > 1),
      );
    if (schema === undefined || path.length === 0 || isInUnion) {
      return;
    }
    if (
      schema.$ref === undefined &&
      path.length === 1 &&
      draft.get([...steps, "properties", ...path])
    ) {
      const required = [...new Set([...asList(schema.required), ...path])];
      draft.change(steps, { required }, description);
      return;
    }
    const reference = schema.$ref === undefined ? [] : [{ $ref: schema.$ref }];
    const allOf = [...reference, ...asList(schema.allOf), buildDemand(path)];
    draft.replace(steps, { ...without(schema, "$ref"), allOf }, description);
  }
}

function countBranches(draft: Draft, union: Steps): number {
  return draft.listChildren(union).filter((branch) => draft.get([...branch, "type"]) !== "null")
    .length;
}

function buildDemand([key, ...rest]: Steps): JsonObject {
  if (key === undefined) {
    return {};
  }
  if (/^\d+$/.test(key)) {
    return { items: buildDemand(rest) };
  }
  return { required: [key], ...(rest.length > 0 && { properties: { [key]: buildDemand(rest) } }) };
}
