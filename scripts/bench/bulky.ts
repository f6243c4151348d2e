/** What is large: each answer, or each list. */
export type Bulk = "answers" | "lists";

export const COLLECTIONS = "pots lids pans cups jugs bowls forks trays".split(" ");
export const LONGEST_NAME = 40;
export const MOST_COUNT = 100;

const FIELDS = {
  name: { type: "string", minLength: 1, maxLength: LONGEST_NAME },
  count: { type: "integer", minimum: 1, maximum: MOST_COUNT },
};
const THING = { type: "object", properties: { id: { type: "integer" }, ...FIELDS } };
const LIST = {
  type: "object",
  properties: { total: { type: "integer" }, items: { type: "array", items: THING } },
};

const asJson = (schema: object) => ({ "application/json": { schema } });

const listResponses = (status: number, schema?: object) => ({
  [status]: { description: "Done", content: schema && asJson(schema) },
  "4XX": { description: "Refused" },
});

/** Writes a document of collections whose items can be listed, made, read, replaced and removed. */
export async function writeBulkyDocument(folder: string): Promise<string> {
  const requestBody = {
    required: true,
    content: asJson({ type: "object", required: Object.keys(FIELDS), properties: FIELDS }),
  };
  const list = {
    get: { responses: listResponses(200, LIST) },
    post: { requestBody, responses: listResponses(201, THING) },
  };
  const item = {
    parameters: [{ name: "id", in: "path", required: true, schema: { type: "integer" } }],
    get: { responses: listResponses(200, THING) },
    put: { requestBody, responses: listResponses(200, THING) },
    delete: { responses: listResponses(204) },
  };
  const paths = COLLECTIONS.flatMap((name) => [
    [`/${name}`, list],
    [`/${name}/{id}`, item],
  ]);
  const info = { title: "Bulky", version: "1" };
  const file = `${folder}/openapi.json`;
  await Bun.write(
    file,
    JSON.stringify({ openapi: "3.0.3", info, paths: Object.fromEntries(paths) }),
  );
  return file;
}
