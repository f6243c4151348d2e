import { upgradeFromTwoToThree } from "@scalar/openapi-parser";
import type { JsonObject } from "../../data/values.ts";
import { Node } from "../node.ts";

// Scalar changes what it is given, moves every part, and knows only one file. So it gets one part
// at a time, as a small document of fresh objects. Schemas stay out of it: they are read where they
// are written.

/** The OpenAPI 3.0 form of a few top-level keys of Swagger 2.0. */
export function upgradeRoot(keys: JsonObject): Node {
  return new Node(upgradeFromTwoToThree({ swagger: "2.0", ...keys }), "#");
}

/** The OpenAPI 3.0 form of a few keys of a Swagger 2.0 operation. */
export function upgradeOperation(keys: JsonObject): Node {
  return upgradeRoot({ paths: { "/": { post: keys } } })
    .child("paths")
    .child("/")
    .child("post");
}

/** A shallow copy of a map, which the caller may change. */
export function copyEntries(upgraded: Node): JsonObject {
  return { ...(upgraded.value as JsonObject | undefined) };
}
