import { XMLParser, XMLValidator } from "fast-xml-parser";
import { parse as parseYaml } from "yaml";

// Reads request bodies with parsers that share no code with the encoder or the proof. Text stays text.

function readField(text, schema) {
  return schema?.type === "object" ? parseOrKeep(text) : text;
}

/** A null in JSON must stay wrong, so it becomes a value that no validator coerces. */
function parseOrKeep(text) {
  try {
    return JSON.parse(text, (_, value) => value ?? Symbol("null"));
  } catch {
    return text;
  }
}

function readFields(entries, schema) {
  const object = {};
  for (const [name, pairs] of Map.groupBy(entries, ([key]) => key)) {
    const property = schema.properties[name];
    const isList = property?.type === "array";
    const values = pairs.map(([, text]) => readField(text, isList ? property.items : property));
    object[name] = isList || values.length > 1 ? values : values[0];
  }
  return object;
}

async function readMultipart(body, contentType, schema) {
  const boundary = /boundary=(.*)/.exec(contentType)[1];
  const headers = { "Content-Type": `multipart/form-data; boundary=${boundary}` };
  return readFields([...(await new Response(body, { headers }).formData())], schema);
}

/** An element becomes what its schema expects, as it does in a server's data binding. */
function bindElement(parsed, schema) {
  if (schema?.type !== "object") {
    return parsed;
  }
  const object = {};
  for (const [label, content] of Object.entries(typeof parsed === "object" ? parsed : {})) {
    const isNamed = ([key, { xml }]) =>
      `${xml?.attribute ? "@_" : ""}${xml?.name ?? key}` === label;
    const [key, property] = Object.entries(schema.properties).find(isNamed) ?? [label];
    if (label !== "#text") {
      object[key] = bindProperty(content, property);
    }
  }
  return object;
}

function bindProperty(content, schema) {
  if (schema?.type !== "array") {
    return bindElement(content, schema);
  }
  const items = schema.xml?.wrapped ? Object.values(content).flat() : [content].flat();
  return items.map((item) => bindElement(item, schema.items));
}

function readXml(body, schema) {
  if (XMLValidator.validate(body) !== true) {
    throw new Error(`Not well-formed: ${body}`);
  }
  const options = {
    ignoreAttributes: false,
    ignoreDeclaration: true,
    parseTagValue: false,
    htmlEntities: true,
  };
  return bindElement(Object.values(new XMLParser(options).parse(body))[0], schema);
}

/** The value of a body whose schema is an object of plain properties. */
export function readBody({ body, headers }, schema) {
  const contentType = new Headers(headers).get("content-type");
  if (contentType.startsWith("multipart/")) {
    return readMultipart(body, contentType, schema);
  }
  if (contentType.endsWith("urlencoded")) {
    return readFields([...new URLSearchParams(body)], schema);
  }
  if (contentType.endsWith("xml")) {
    return readXml(body, schema);
  }
  if (contentType.endsWith("yaml")) {
    return parseYaml(body);
  }
  if (contentType.endsWith("jwt")) {
    return parseOrKeep(Buffer.from(body.split(".")[1] ?? "", "base64url").toString());
  }
  return contentType === "text/plain" ? body : JSON.parse(body);
}
