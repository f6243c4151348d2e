/** One API in each version of OpenAPI, and a server that disagrees with it in many ways. */
export function describeKennel(version) {
  const isSwagger = version === "2.0";
  const ref = (name) => ({ $ref: `#/${isSwagger ? "definitions" : "components/schemas"}/${name}` });
  const body = (schema) =>
    isSwagger ? { schema } : { content: { "application/json": { schema } } };
  const answer = (schema) => ({ description: "", ...body(schema) });
  const shared = () => ({ $ref: `#/${isSwagger ? "" : "components/"}responses/Owner` });
  const text = (more) => ({ type: "string", ...more });
  const schemas = {
    Tag: { type: "object", properties: { label: text({ maxLength: 9 }) } },
    Pet: {
      type: "object",
      required: ["name", "age"],
      properties: {
        name: text(),
        age: { type: "integer" },
        tags: { type: "array", items: ref("Tag") },
      },
    },
    Owner: {
      type: "object",
      properties: {
        mail: text({ format: "email" }),
        state: text({ enum: ["on"] }),
        weight: { type: "integer" },
        "it's": { type: "object", properties: { size: text() } },
        favourite: ref("Pet"),
        first: ref("Pet"),
      },
    },
  };
  const takesPet = isSwagger
    ? { parameters: [{ name: "pet", in: "body", required: true, schema: ref("Pet") }] }
    : { requestBody: { required: true, ...body(ref("Pet")) } };
  const page = { name: "page", in: "query", ...(isSwagger ? text() : { schema: text() }) };
  const paths = {
    "/pets": {
      get: { responses: { 200: answer({ type: "array", items: ref("Pet") }) } },
      post: { operationId: "addPet", ...takesPet, responses: { 204: { description: "" } } },
    },
    "/owner": {
      parameters: [page],
      get: { operationId: "getOwner", responses: { 200: shared() } },
    },
    "/owner.csv": { get: { responses: { 200: shared() } } },
    "/count": { get: { responses: { 200: answer(ref("Tag")) } } },
  };
  const responses = { Owner: answer(ref("Owner")) };
  const info = { title: "Kennel", version: "1" };
  return isSwagger
    ? {
        swagger: "2.0",
        info,
        produces: ["application/json"],
        paths,
        definitions: schemas,
        responses,
      }
    : { openapi: `${version}.0`, info, paths, components: { schemas, responses } };
}

const REX = { name: "Rex", age: 3 };

/** It refuses every write with a status that the document lacks. */
export function answerKennel({ method, path }) {
  if (method !== "GET") {
    return Response.json({ message: "No." }, { status: 400 });
  }
  if (path === "/owner.csv") {
    return new Response("a,b", { headers: { "Content-Type": "text/csv" } });
  }
  const owner = {
    mail: "",
    state: "off",
    weight: 1.5,
    "it's": { size: 1 },
    favourite: null,
    first: REX,
  };
  const pets = [
    { name: null, tags: [{ label: null }] },
    { ...REX, tags: "none" },
  ];
  return Response.json({ "/pets": pets, "/owner": owner, "/count": [1] }[path]);
}
