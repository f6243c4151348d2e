import { classifyValue, hasType } from "../../../schema/types.ts";
import type { ResponseFault } from "../../../schema/validation/validate-response.ts";
import type { Amendment } from "../amendment.ts";
import { mayQuote } from "./describe-answer-value.ts";
import { isOfWrongType, readFaultyValue } from "./describe-response-fault.ts";
import type { JudgedValue } from "./judged-value.ts";

/**
 * The keywords that the document may simply drop. `writeOnly` and `additionalProperties` are not
 * among them: what breaks those may be a leak.
 */
const DROPPABLE =
  /^(format|pattern|multipleOf|uniqueItems|(exclusiveM|m)(in|ax)imum|(min|max)(Length|Items|Properties))$/;

/** What the schema would have to say for the value to be right. Nothing where it should not. */
export function listSchemaAmendments(fault: ResponseFault, judged: JudgedValue): Amendment[] {
  const { keyword, name, path, nearest } = fault;
  const schema = fault.schema.$pointer;
  const value = readFaultyValue(fault, judged);
  if (schema === undefined) {
    return [];
  }
  const place = { root: judged.slot, path, schema };
  const refusesNull = value === null && /^(enum|const|anyOf|oneOf)$/.test(keyword);
  if (isOfWrongType(fault) || refusesNull) {
    const type = hasType(value, "integer") ? "integer" : classifyValue(value);
    return [{ ...place, kind: "type", type }];
  }
  if (nearest !== undefined) {
    return nearest.faults.flatMap((inner) => listSchemaAmendments(inner, judged));
  }
  if (keyword === "required") {
    const holder = path.slice(0, path.lastIndexOf("/"));
    return [{ ...place, path: holder, kind: "keyword", keyword, member: name }];
  }
  if (keyword === "enum" && mayQuote({ value, place: path, keyword, schema: fault.schema })) {
    return [{ ...place, kind: "keyword", keyword, member: value }];
  }
  return DROPPABLE.test(keyword) ? [{ ...place, kind: "keyword", keyword }] : [];
}
