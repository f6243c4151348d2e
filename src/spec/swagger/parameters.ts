import { getOrPut } from "../../data/collections.ts";
import { isContainer, type JsonObject } from "../../data/values.ts";
import { Node } from "../node.ts";
import { inlineSchema } from "../read-parameters.ts";
import { copyEntries, upgradeOperation } from "./upgrade.ts";

/** Scalar has no style for `tsv`, and none for any of these in a path or a header. */
const DELIMITED_STYLES = new Map([
  ["ssv", "spaceDelimited"],
  ["tsv", "tabDelimited"],
  ["pipes", "pipeDelimited"],
]);

export function readLocation(parameter: Node): string | undefined {
  return parameter.text("in")?.toLowerCase();
}

/** `style` and `explode` for a parameter's `collectionFormat`. */
export function upgradeCollectionFormat(parameter: Node, location: string | undefined): JsonObject {
  if (parameter.text("type")?.toLowerCase() !== "array") {
    return {};
  }
  const collectionFormat = parameter.text("collectionFormat")?.toLowerCase();
  const delimited = DELIMITED_STYLES.get(collectionFormat ?? "");
  if (delimited) {
    return { style: delimited, explode: false };
  }
  const outline = {
    in: location === "path" || location === "header" ? location : "query",
    type: "array",
  };
  const upgraded = upgradeOperation({ parameters: [{ ...outline, collectionFormat }] });
  const { style, explode } = copyEntries(upgraded.child("parameters").child("0"));
  return { style, explode };
}

/**
 * A parameter has its keywords on itself, though documents that were half converted have a
 * `schema`.
 */
export function upgradeSchema(parameter: Node): Node {
  const schema = parameter.child("schema");
  if (schema.exists && parameter.get("type") === undefined) {
    return schema;
  }
  const inline = inlineSchema(parameter);
  const innermost = findInnermostItems(parameter);
  return innermost
    ? new Node({ ...copyEntries(inline), items: innermost }, inline.pointer)
    : inline;
}

/**
 * For a list of lists, what the inner ones hold. A list of one item is written as that item, in
 * every format.
 */
export function findInnermostItems(parameter: Node): Node | undefined {
  // A YAML alias or parsed content may lead back to a list that was seen.
  const seenLists = new Set<unknown>();
  let items = parameter.child("items");
  while (items.get("type") === "array" && !seenLists.has(items.value)) {
    seenLists.add(items.value);
    items = items.child("items");
  }
  return seenLists.size === 0 ? undefined : items;
}

const upgradedParameters = new WeakMap<object, Node>();

/** A parameter that is not part of the body. Operations that share it get the same node. */
export function upgradeParameter(parameter: Node): Node {
  if (!isContainer(parameter.value)) {
    return parameter;
  }
  return getOrPut(upgradedParameters, parameter.value, () => buildUpgradedParameter(parameter));
}

function buildUpgradedParameter(parameter: Node): Node {
  return new Node(
    {
      name: parameter.text("name"),
      in: parameter.get("in"),
      required: parameter.get("required"),
      allowEmptyValue: parameter.get("allowEmptyValue"),
      ...upgradeCollectionFormat(parameter, readLocation(parameter)),
      schema: upgradeSchema(parameter),
      example: parameter.get("x-example") ?? parameter.get("example"),
      examples: parameter.child("x-examples"),
    },
    parameter.pointer,
  );
}
