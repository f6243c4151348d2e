import { tryParseJson } from "../../../src/data/json.ts";
import { serve } from "../support.ts";

export const [ALICE, BOB] = ["key-of-alice", "key-of-bob"];

const json = (schema) => ({ description: "", content: { "application/json": { schema } } });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const errors = Object.fromEntries(
  [400, 401, 404, 415].map((status) => [status, json(ref("Problem"))]),
);
const requestBody = { required: true, ...json(ref("Draft")) };
const query = (name, schema) => ({ name, in: "query", schema });

export const NOTES_DOCUMENT = {
  openapi: "3.1.0",
  info: { title: "Notes", version: "1" },
  security: [{ key: [] }],
  paths: {
    "/notes": {
      get: {
        operationId: "listNotes",
        parameters: [
          query("search", { type: "string" }),
          query("skip", { type: "integer", minimum: 0 }),
        ],
        responses: {
          ...errors,
          200: {
            ...json({ type: "array", items: ref("Note") }),
            headers: { "X-Total": { required: true, schema: { type: "integer" } } },
          },
        },
      },
      post: {
        operationId: "addNote",
        requestBody,
        responses: { ...errors, 201: json(ref("Note")) },
      },
    },
    "/notes/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: { type: "integer" } }],
      get: { operationId: "getNote", responses: { ...errors, 200: json(ref("Note")) } },
      put: {
        operationId: "putNote",
        requestBody,
        responses: { ...errors, 200: json(ref("Note")) },
      },
      delete: {
        operationId: "deleteNote",
        responses: { ...errors, 202: { description: "" }, 204: { description: "" } },
      },
    },
  },
  components: {
    securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } },
    schemas: {
      Draft: {
        type: "object",
        required: ["title"],
        properties: {
          title: { type: "string" },
          stars: { type: "integer", maximum: 5 },
          pin: { type: "string" },
        },
      },
      Note: {
        type: "object",
        required: ["id", "title", "pin"],
        properties: {
          id: { type: "integer" },
          title: { type: "string" },
          pin: { type: "string", writeOnly: true },
        },
      },
      Problem: {
        type: "object",
        required: ["message"],
        properties: { message: { type: "string" } },
      },
    },
  },
};

const TRACE = "\n    at parse (/srv/notes/body.js:12:7)";
const problem = (status, message) => Response.json({ message }, { status });

/** An API in which each user has notes of their own. It keeps to its document, but for the quirks that are named. */
export function startNotesApi(...quirks) {
  const has = (quirk) => quirks.includes(quirk);
  const notes = new Map();
  let lastId = 100;

  const show = ({ id, title, isArchived }) => ({
    id,
    ...(!has("leaves out the title") && { title }),
    ...(has("shows the pin") && { pin: "1234" }),
    ...(isArchived && { archived: true }),
  });

  const areGoodStars = (stars) =>
    Number.isInteger(stars) && (stars <= 5 || has("forgets the maximum"));

  function readDraft({ headers, body }) {
    if (!headers["content-type"]?.startsWith("application/json")) {
      return problem(415, "Send JSON.");
    }
    const draft = tryParseJson(body);
    if (draft === undefined) {
      return problem(400, `The body is no JSON.${has("shows a stack trace") ? TRACE : ""}`);
    }
    const { title, stars = 0, pin = "" } = draft ?? {};
    if (typeof title !== "string" || typeof pin !== "string" || !areGoodStars(stars)) {
      return problem(400, "Bad note.");
    }
    if (has("crashes on NUL") && pin.includes("\0")) {
      return problem(500, "Internal Server Error");
    }
    return { title };
  }

  function list({ query: { skip = "0" } }, user) {
    if (!/^\d+$/.test(skip)) {
      return problem(has("answers 422") ? 422 : 400, "Bad skip.");
    }
    const own = [...notes.values()].filter(({ owner }) => owner === user);
    const headers = { "x-total": has("counts in words") ? "many" : String(own.length) };
    if (has("lists as text")) {
      headers["content-type"] = "text/plain";
    }
    return Response.json(own.map(show), { headers });
  }

  function add(request, owner) {
    const draft = readDraft(request);
    if (draft instanceof Response) {
      return draft;
    }
    const note = { ...draft, id: ++lastId, owner };
    if (!has("stores nothing")) {
      notes.set(note.id, note);
    }
    return Response.json(show(note), { status: 201 });
  }

  function remove(note) {
    if (has("archives")) {
      note.isArchived = true;
    } else if (!has("deletes nothing") && !has("deletes later")) {
      notes.delete(note.id);
    }
    return has("deletes later") ? 202 : 204;
  }

  function handleNote(request, id, user) {
    if (!/^-?\d+$/.test(id)) {
      return problem(400, "Bad id.");
    }
    const note = notes.get(Number(id));
    if (note === undefined && has("crashes on a missing note") && request.method === "PUT") {
      return problem(500, "");
    }
    if (note === undefined || (note.owner !== user && !has("forgets the owner"))) {
      return problem(404, "No such note.");
    }
    if (request.method === "DELETE") {
      return remove(note);
    }
    const change = request.method === "PUT" ? readDraft(request) : {};
    return change instanceof Response ? change : Response.json(show(Object.assign(note, change)));
  }

  const server = serve((request) => {
    const user = request.headers["x-key"];
    if (user !== ALICE && user !== BOB) {
      return problem(401, "Unknown key.");
    }
    const [, , id] = request.path.split("/");
    const methods =
      id === undefined ? ["GET", "POST"] : ["GET", "PUT", "DELETE", has("serves PATCH") && "PATCH"];
    if (!methods.includes(request.method)) {
      return 405;
    }
    if (id !== undefined) {
      return handleNote(request, id, user);
    }
    return request.method === "GET" ? list(request, user) : add(request, user);
  });
  return { ...server, notes };
}
