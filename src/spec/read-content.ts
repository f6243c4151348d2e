import { lazy } from "../data/collections.ts";
import type { FieldEncoding, MediaType, Serialization } from "./document.ts";
import type { Node } from "./node.ts";
import type { Reading } from "./reading.ts";
import { UnresolvedReferenceError } from "./references.ts";

export function readContent(holder: Node, reading: Reading): MediaType[] {
  return reading.references
    .part(holder, "content")
    .entries()
    .map(([name, written]) => readMediaType(name, reading.references.follow(written), reading));
}

function readMediaType(name: string, node: Node, reading: Reading): MediaType {
  const schema = lazy(() => reading.schemas.read(node.child("schema")));
  const fields = node.child("encoding").entries();
  return {
    name,
    get schema() {
      return schema();
    },
    examples: readExamples(node, reading),
    encoding: Object.fromEntries(fields.map(([field, encoding]) => [field, readEncoding(encoding)])),
    pointer: node.pointer,
  };
}

function readEncoding(node: Node): FieldEncoding {
  const isStyled = ["style", "explode", "allowReserved"].some((key) => node.get(key) !== undefined);
  return {
    contentType: node.text("contentType"),
    serialization: isStyled ? readSerialization(node, "form") : undefined,
  };
}

export function readSerialization(node: Node, defaultStyle: string): Serialization {
  const written = node.text("style") ?? defaultStyle;
  // The `cookie` style of OpenAPI 3.2 is `form` without percent-encoding.
  const style = written === "cookie" ? "form" : written;
  return {
    style,
    explode: node.flag("explode") ?? style === "form",
    allowReserved: node.flag("allowReserved") ?? written === "cookie",
  };
}

export function readExamples(holder: Node, reading: Reading): unknown[] {
  const named = holder.child("examples");
  const keys = named.keys().sort();
  const values = [holder.get("example"), ...keys.map((key) => exampleValue(named.child(key), reading))];
  return values.filter((value) => value !== undefined);
}

function exampleValue(written: Node, reading: Reading): unknown {
  try {
    const example = reading.references.follow(written);
    return example.get("dataValue") ?? example.get("value");
  } catch (thrown) {
    if (!(thrown instanceof UnresolvedReferenceError)) throw thrown;
    reading.warn(`${thrown.message}, so the example is passed over.`);
    return undefined;
  }
}
