import { own } from "../../data/values.ts";
import type { Finding, FindingCategory } from "../findings/findings-report.ts";

/** What a kind of bug is, and what to do about it. */
const BY_CATEGORY: Record<FindingCategory, { readonly what: string; readonly help: string }> = {
  "access-control": {
    what: "The API gives access that it should not",
    help: "Check on the server who calls, and what they may see or change.",
  },
  crash: {
    what: "The server fails on a request",
    help: "Find the error in the server's log. Refuse bad input with a 4xx, and serve the rest.",
  },
  behaviour: {
    what: "The server answers well, and does the wrong thing",
    help: "Play the finding's requests, and compare what the server was sent with what it then shows.",
  },
  "accepted-input": {
    what: "The server takes a request that it should refuse",
    help: "Enforce the constraint on the server, or take it out of the document.",
  },
  document: {
    what: "The server and its document disagree",
    help: "Mend the server, or make the document say what the server does.",
  },
};

const BY_CHECK: Readonly<Record<string, string>> = {
  "accepted-invalid": "An invalid request is accepted",
  "undeclared-security": "An operation answers without a credential",
  "server-error": "A request gets a server error",
  "no-answer": "A request gets no answer",
  "rejected-valid": "A valid request is refused",
  "unexpected-status": "A request gets an unexpected status",
  "response-schema": "An answer breaks its schema",
  "response-header": "A response header is missing or breaks its schema",
  "content-type": "An answer has a media type that the document does not list",
  "undocumented-status": "An answer has a status that the document does not list",
  "id-schema": "The server's own id breaks the schema of an input",
  "leaked-internals": "An error shows a stack trace or SQL",
  "undeclared-method": "The server serves a method that the document does not declare",
  "missing-after-create": "A resource is missing after its creation",
  "readable-after-delete": "A resource can be read after its deletion",
  "write-not-stored": "An accepted write is not stored as it was sent",
  "write-changes-more": "A write changes more than it names",
  "refused-write-stored": "A refused write is stored",
  "read-only-written": "A client can set a read-only property",
  "wrong-parent": "An item can be reached under another parent",
  "precondition-ignored": "A write with a stale If-Match is carried out",
  "list-filter": "A filter gives the wrong items",
  "list-order": "A list is not in the order that was asked for",
  "list-paging": "Pages pass their limit, or repeat or lose an item",
  "too-strict": "A value that the document allows is refused",
  "other-user": "A second user reaches the first one's resource",
};

/** A check that has no words of its own, such as a plugin's, is described by its category. */
export function summariseCheck({
  check,
  category,
}: Finding): Record<"name" | "what" | "help", string> {
  const { what, help } = BY_CATEGORY[category];
  return { name: own(BY_CHECK, check) ?? `${what} (${check})`, what, help };
}
