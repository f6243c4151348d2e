import { type JsonObject, mapValues, own } from "../../data/values.ts";
import { Node } from "../node.ts";
import { upgradeCollectionFormat, upgradeSchema } from "./parameters.ts";
import { copyEntries, upgradeOperation } from "./upgrade.ts";

const URL_ENCODED = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";

/** The request body for an `in: body` parameter. */
export function upgradeBody(parameter: Node, consumes: string[] | undefined): Node {
  const upgraded = upgradeOperation({ consumes, parameters: [{ in: "body" }] });
  const content = mapValues(
    copyEntries(upgraded.child("requestBody").child("content")),
    (_, name) => {
      const example = parameter.child("x-examples").get(name) ?? parameter.get("x-example");
      return new Node({ schema: parameter.child("schema"), example }, parameter.pointer);
    },
  );
  return new Node({ required: parameter.get("required"), content }, parameter.pointer);
}

/**
 * The request body for the `in: formData` parameters. It has no place of its own, so `pointer`
 * stands in.
 */
export function upgradeForm(
  fields: Record<string, Node>,
  consumes: string[] | undefined,
  pointer: string,
): Node {
  const required = Object.keys(fields).filter((name) => own(fields, name)?.flag("required"));
  const schema = new Node(
    { type: "object", properties: mapValues(fields, upgradeSchema), required },
    pointer,
  );
  const encoding = mapValues(fields, (field) =>
    isFile(field) ? {} : upgradeCollectionFormat(field, "formdata"),
  );
  const content: JsonObject = {};
  for (const name of chooseFormTypes(consumes ?? [], Object.values(fields).some(isFile))) {
    content[name] = new Node({ schema, encoding }, pointer);
  }
  return new Node({ required: required.length > 0, content }, pointer);
}

function isFile(field: Node): boolean {
  return [field, field.child("items")].some((node) => node.text("type")?.toLowerCase() === "file");
}

function chooseFormTypes(consumes: string[], hasFile: boolean): string[] {
  if (hasFile) {
    return [MULTIPART];
  }
  const forms = consumes.filter((name) =>
    [URL_ENCODED, MULTIPART].some((form) => name.toLowerCase().startsWith(form)),
  );
  return forms.length > 0 ? forms : [URL_ENCODED];
}

export function upgradeResponse(response: Node, produces: string[] | undefined): Node {
  const [schema, examples] = [response.child("schema"), response.child("examples")];
  const upgraded = upgradeOperation({
    produces,
    responses: { default: { schema: schema.exists ? {} : undefined } },
  });
  const names = [
    ...upgraded.child("responses").child("default").child("content").keys(),
    ...examples.keys(),
  ];
  const mediaType = (name: string): Node =>
    new Node({ schema, example: examples.get(name) }, response.pointer);
  const content = Object.fromEntries(names.map((name) => [name, mediaType(name)]));
  const headers = response.child("headers");
  return new Node(
    { content, headers, "x-assumed-types": produces === undefined },
    response.pointer,
  );
}
