import { classifyMediaType } from "./media-types.ts";
import { Node } from "./node.ts";
import type { References } from "./references.ts";

/** With any other keyword, a field's validity could depend on the other fields. */
const FLAT_KEYWORDS =
  /^(type|properties|required|additionalProperties|title|description|examples?|deprecated|x-.*)$/;

/**
 * The fields of an `in: querystring` parameter as query parameters, or nothing where they would not
 * mean the same.
 */
export function expandQueryString(parameter: Node, references: References): Node[] | undefined {
  const form = references.part(parameter.child("content"), "application/x-www-form-urlencoded");
  const schema = references.part(form, "schema");
  const fields = schema.child("properties").entries();
  const required = schema.child("required").items();
  const names = new Set(required.map(({ value }) => value));
  if (fields.length === 0 || !schema.keys().every((key) => FLAT_KEYWORDS.test(key))) {
    return undefined;
  }
  if (fields.filter(([name]) => names.has(name)).length < names.size) {
    return undefined;
  }
  if (names.size > 0 && parameter.flag("required") !== true) {
    return undefined;
  }
  return fields.map(([name, field]) => {
    const encoding = form.child("encoding").child(name);
    const [style, explode, allowReserved] = ["style", "explode", "allowReserved"].map((key) =>
      encoding.get(key),
    );
    const hasStyle = (style ?? explode ?? allowReserved) !== undefined;
    const isObjectField = references.follow(field).get("type") === "object";
    const contentType =
      encoding.text("contentType") ?? (isObjectField ? "application/json" : undefined);
    const isJson =
      !hasStyle && contentType !== undefined && classifyMediaType(contentType) === "json";
    const value = isJson
      ? { content: { "application/json": { schema: field } } }
      : { schema: field };
    const written = {
      name,
      in: "query",
      required: names.has(name),
      style,
      explode,
      allowReserved,
      ...value,
    };
    return new Node(written, field.pointer);
  });
}
