import { expect, test } from "bun:test";
import { findDeclaredMethods } from "../../src/run/probes/declared-routes.ts";

const ROUTES = [
  "GET /users/{id}",
  "PUT /users/me",
  "POST /users/{name}/keys",
  "DELETE /files/{filePath}",
  "PATCH /files/{id}",
  "POST /files/a/b",
  "GET /search?kind=user",
  "PUT /",
];
const document = {
  operations: ROUTES.map((route) => route.split(" ")).map(([method, path]) => ({ method, path })),
};

test.each([
  ["/users/me", ["GET", "PUT"]],
  ["/users/{id}", ["GET"]],
  ["/users/me/keys", ["POST"]],
  ["/users", []],
  ["/files/a/b", ["DELETE", "POST"]],
  ["/files/{id}", ["DELETE", "PATCH"]],
  ["/files", []],
  ["/search/", ["GET"]],
  ["/", ["PUT"]],
])("the URLs of %s are declared for %p", (path, methods) => {
  expect([...findDeclaredMethods(document, path)].sort()).toEqual(methods);
});
