const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema) => ({ "application/json": { schema } });
const text = (maxLength, minLength = 1) => ({ type: "string", minLength, maxLength });
const whole = (minimum, maximum) => ({ type: "integer", minimum, maximum });
const object = (properties, required) => ({
  type: "object",
  properties,
  ...(required && { required }),
});
const readOnly = (schema) => ({ ...schema, readOnly: true });
const list = (name, rest) =>
  object({ items: { type: "array", items: ref(name) }, ...rest }, ["items"]);
const inQuery = (name, schema) => ({ name, in: "query", schema });
const inPath = (name, schema) => ({ name, in: "path", required: true, schema });

const ID = { type: "integer", minimum: 1 };
const IF_MATCH = { name: "If-Match", in: "header", schema: { type: "string" } };
const STATUS = { type: "string", enum: ["open", "doing", "done"] };
const SIZE = { type: "string", enum: ["small", "medium", "large"] };

const CARD_FIELDS = {
  title: text(80),
  notes: text(2000, 0),
  points: whole(0, 100),
  size: SIZE,
  status: STATUS,
  urgent: { type: "boolean" },
  contact: { type: "string", format: "email" },
  due: { type: "string", format: "date-time" },
  tags: { type: "array", items: text(30), maxItems: 5 },
  delivery: { type: "string", enum: ["screen", "letter"] },
  street: text(60),
  lane: { type: "string", enum: ["inbox", "later", "review"] },
  archived: { type: "boolean" },
  handshake: text(40),
  passcode: { ...text(40), writeOnly: true },
};
const STAMPS = {
  id: readOnly(ID),
  karma: readOnly({ type: "integer" }),
  views: readOnly({ type: "integer" }),
  beat: readOnly({ type: "integer" }),
  updatedAt: readOnly({ type: "string", format: "date-time" }),
};

export const SCHEMAS = {
  Board: object({ id: readOnly(ID), name: text(60), motto: text(200), events: CARD_FIELDS.tags }, [
    "name",
  ]),
  Card: object({ ...STAMPS, ...CARD_FIELDS }, ["title"]),
  CardPatch: object(CARD_FIELDS),
  Label: object({ name: text(40), hint: text(100) }, ["name"]),
};

function operation(operationId, status, answer, body, parameters = []) {
  const success = { description: "", ...(answer && { content: json(answer) }) };
  return {
    operationId,
    parameters,
    ...(body && { requestBody: { required: true, content: json(ref(body)) } }),
    responses: { [status]: success, "4XX": { description: "" } },
  };
}

const LIMIT = inQuery("limit", whole(1, 100));

/** Boards in numbered pages, their cards by offset, and labels by a cursor and a chosen key. */
export const BOARD_DOCUMENT = {
  openapi: "3.1.0",
  info: { title: "Boards", version: "1" },
  components: { schemas: SCHEMAS },
  paths: {
    "/boards": {
      get: operation("listBoards", 200, list("Board"), null, [
        LIMIT,
        inQuery("page", ID),
        inQuery("name", { type: "string" }),
      ]),
      post: operation("createBoard", 201, ref("Board"), "Board"),
    },
    "/boards/{boardId}": {
      parameters: [inPath("boardId", ID)],
      get: operation("getBoard", 200, ref("Board")),
      delete: operation("deleteBoard", 204),
    },
    "/boards/{boardId}/cards": {
      parameters: [inPath("boardId", ID)],
      get: operation("listCards", 200, list("Card", { total: { type: "integer" } }), null, [
        LIMIT,
        inQuery("offset", { type: "integer", minimum: 0 }),
        inQuery("size", SIZE),
        inQuery("status", STATUS),
        inQuery("urgent", { type: "boolean" }),
        inQuery("archived", { type: "boolean" }),
        inQuery("minPoints", { type: "integer" }),
        inQuery("sort", { type: "string", enum: ["title", "-title", "points", "-points"] }),
      ]),
      post: operation("createCard", 201, ref("Card"), "Card"),
    },
    "/boards/{boardId}/cards/{cardId}": {
      parameters: [inPath("boardId", ID), inPath("cardId", ID)],
      get: operation("getCard", 200, ref("Card")),
      put: operation("replaceCard", 200, ref("Card"), "Card", [IF_MATCH]),
      patch: operation("changeCard", 200, ref("Card"), "CardPatch", [IF_MATCH]),
      delete: operation("deleteCard", 204),
    },
    "/labels": {
      get: operation("listLabels", 200, list("Label", { nextCursor: { type: "string" } }), null, [
        LIMIT,
        inQuery("cursor", { type: "string" }),
      ]),
      post: operation("createLabel", 201, ref("Label"), "Label"),
    },
    "/labels/{name}": {
      parameters: [inPath("name", { type: "string" })],
      get: operation("getLabel", 200, ref("Label")),
      delete: operation("deleteLabel", 204),
    },
  },
};
