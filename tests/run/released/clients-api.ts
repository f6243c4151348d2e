import { tryParseJson } from "../../../src/data/json.ts";
import { documentWith } from "../../support/generate.ts";
import { object, TEXT } from "../protocols/support.ts";
import { jsonBody, serve } from "../support.ts";

const settings = object({ retries: { type: "integer", maximum: 9 }, label: TEXT }, []);
const responses = { 200: { description: "" }, 400: { description: "" } };
const search = (properties) => ({
  post: { requestBody: jsonBody(object(properties, ["name"])), responses },
});

export const CLIENTS_DOCUMENT = documentWith(
  {},
  {
    paths: {
      "/clients/search": search({ name: TEXT, settings }),
      "/roles/search": search({ name: TEXT }),
      "/users/search": search({ name: TEXT }),
    },
  },
);

/** Any `settings` at all crash it, and so does a NUL, with an error that quotes the query. */
export function startClientsApi() {
  return serve(({ method, path, headers, body }) => {
    const fields = headers["content-type"] === "application/json" ? tryParseJson(body) : undefined;
    if (fields?.settings?.constructor === Object) {
      return Response.json({ error: "unknown_error" }, { status: 500 });
    }
    if (method !== "POST" || typeof fields?.name !== "string" || "settings" in fields) {
      return 400;
    }
    const error = `invalid byte sequence 0x00 [SQL: SELECT * FROM ${path.split("/")[1]}]`;
    return fields.name.includes("\0") ? Response.json({ error }, { status: 500 }) : 200;
  });
}
