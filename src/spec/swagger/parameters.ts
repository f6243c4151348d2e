import { memoize } from "../../data/collections.ts";
import type { JsonObject } from "../../data/values.ts";
import { Node } from "../node.ts";
import { inlineSchema } from "../read-parameters.ts";
import { entriesOf, upgradeOperation } from "./upgrade.ts";

/** Scalar has no style for `tsv`, and none for any of these in a path or a header. */
const DELIMITED_STYLES = new Map([
  ["ssv", "spaceDelimited"],
  ["tsv", "tabDelimited"],
  ["pipes", "pipeDelimited"],
]);

export function locationOf(parameter: Node): string | undefined {
  return parameter.text("in")?.toLowerCase();
}

/** `style` and `explode` for a parameter's `collectionFormat`. */
export function serializationOf(parameter: Node, location: string | undefined): JsonObject {
  if (parameter.text("type")?.toLowerCase() !== "array") return {};
  const collectionFormat = parameter.text("collectionFormat")?.toLowerCase();
  const delimited = DELIMITED_STYLES.get(collectionFormat ?? "");
  if (delimited) return { style: delimited, explode: false };
  const outline = { in: location === "path" || location === "header" ? location : "query", type: "array" };
  const upgraded = upgradeOperation({ parameters: [{ ...outline, collectionFormat }] });
  const { style, explode } = entriesOf(upgraded.child("parameters").child("0"));
  return { style, explode };
}

/** A parameter has its keywords on itself, though documents that were half converted have a `schema`. */
export function schemaOf(parameter: Node): Node {
  const schema = parameter.child("schema");
  if (schema.exists && parameter.get("type") === undefined) return schema;
  const inline = inlineSchema(parameter);
  const innermost = innermostItems(parameter);
  return innermost ? new Node({ ...entriesOf(inline), items: innermost }, inline.pointer) : inline;
}

/** For a list of lists, what the inner ones hold. A list of one item is written as that item, in every format. */
export function innermostItems(parameter: Node): Node | undefined {
  const passed = new Set<unknown>();
  let items = parameter.child("items");
  for (; items.get("type") === "array" && !passed.has(items.value); items = items.child("items"))
    passed.add(items.value);
  return passed.size === 0 ? undefined : items;
}

const upgradedForm = memoize((_: object): { node?: Node } => ({}));

/** A parameter that is not part of the body. Operations that share it get the same node. */
export function upgradeParameter(parameter: Node): Node {
  if (typeof parameter.value !== "object" || parameter.value === null) return parameter;
  const slot = upgradedForm(parameter.value);
  slot.node ??= new Node(
    {
      name: parameter.text("name"),
      in: parameter.get("in"),
      required: parameter.get("required"),
      allowEmptyValue: parameter.get("allowEmptyValue"),
      ...serializationOf(parameter, locationOf(parameter)),
      schema: schemaOf(parameter),
      example: parameter.get("x-example") ?? parameter.get("example"),
      examples: parameter.child("x-examples"),
    },
    parameter.pointer,
  );
  return slot.node;
}
