const KINDS = [
  { type: "string", minLength: 2, maxLength: 20 },
  { type: "integer", minimum: 1, maximum: 100 },
  { type: "string", enum: ["red", "green"] },
  { type: "string", pattern: "^[a-z]{3}$" },
  { type: "boolean" },
];

export interface DocumentSize {
  readonly operations: number;
  readonly properties: number;
}

/** Lifts the budget, so that the output grows with the document. */
export const NO_CASE_LIMIT = ["--setting", "maxTestCasesPerOperation=1000000"];

/**
 * Writes a document of POST operations. Each has two parameters and a body of required properties
 * of its own.
 */
export async function writeSyntheticDocument(
  folder: string,
  { operations, properties }: DocumentSize,
): Promise<string> {
  const paths = Array.from({ length: operations }, (_, index) => [
    `/things${numbered(index)}/{id}`,
    { post: buildOperation(index, properties) },
  ]);
  const document = {
    openapi: "3.0.3",
    info: { title: "Synthetic", version: "1" },
    paths: Object.fromEntries(paths),
  };
  const file = `${folder}/openapi.json`;
  await Bun.write(file, JSON.stringify(document));
  return file;
}

function buildOperation(index: number, propertyCount: number): object {
  const names = Array.from({ length: propertyCount }, (_, place) => `field${numbered(place)}`);
  const properties = Object.fromEntries(
    names.map((name, place) => [name, KINDS[place % KINDS.length]]),
  );
  return {
    operationId: `createThing${numbered(index)}`,
    parameters: [
      { name: "id", in: "path", required: true, schema: { type: "integer", minimum: 1 } },
      { name: "mode", in: "query", schema: { type: "string", enum: ["fast", "safe"] } },
    ],
    requestBody: {
      required: true,
      content: { "application/json": { schema: { type: "object", required: names, properties } } },
    },
    responses: { 200: { description: "Done" }, 400: { description: "Invalid" } },
  };
}

/** Names have one length, so that a larger document has no larger cases for that reason. */
function numbered(index: number): string {
  return String(index).padStart(5, "0");
}
