import { documentWith } from "../support/generate.ts";

export const HOSTILE =
  "</script><img src=x onerror=alert(1)>]]>&'\"`touch pwned`$(touch pwned)${HOME}!%s\\n \x1b[31m\0\r\n\u202e\uffffé😀";
const IN_HEADER = HOSTILE.replace(/[^ -~]/g, "");

const required = (name, place, value) => ({
  name,
  in: place,
  required: true,
  schema: { enum: [value] },
});
const object = {
  type: "object",
  required: [HOSTILE],
  properties: { [HOSTILE]: { enum: [HOSTILE] } },
};
const withBody = (mediaType, schema) => ({
  requestBody: { required: true, content: { [mediaType]: { schema } } },
  responses: {},
});

/** Every kind of request, full of text that a shell, a terminal, XML or HTML would act on. */
export const HOSTILE_DOCUMENT = documentWith(
  {},
  {
    info: { title: HOSTILE, version: "1" },
    paths: {
      "/it's/{id}": {
        get: {
          operationId: HOSTILE,
          parameters: [
            required("id", "path", "a b'$c"),
            required("q[]", "query", HOSTILE),
            required("X-Note", "header", IN_HEADER),
            required("crumb", "cookie", HOSTILE),
          ],
          responses: {},
        },
        head: { parameters: [required("id", "path", "a")], responses: {} },
      },
      "/json": { post: withBody("application/json", object) },
      "/form": { put: withBody("application/x-www-form-urlencoded", object) },
      "/multipart": { patch: withBody("multipart/form-data", object) },
      "/text": {
        delete: withBody("text/plain", { type: "string", pattern: "^-@", maxLength: 200_000 }),
      },
    },
  },
);
