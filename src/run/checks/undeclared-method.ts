import type { TestCase } from "../../model/test-case.ts";
import type { ApiDocument, Operation } from "../../spec/document.ts";
import { findDeclaredMethods, listOperationsOfPath } from "../probes/declared-routes.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { ProbeContext } from "./probe-context.ts";
import { isCrash, isSuccessful } from "./support/documented-answer.ts";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];

/**
 * Finds a method that a path serves, or crashes on, though the document does not declare it. The
 * run holds back the writes that are not for its own items.
 */
export class UndeclaredMethodCheck implements Check {
  readonly id = "undeclared-method";

  async *probe(context: ProbeContext): AsyncIterable<ProbeObservation> {
    const { document, operation, validCase } = context;
    if (chooseOperationOfPath(document, operation.path) !== operation) {
      return;
    }
    const declared = findDeclaredMethods(document, operation.path);
    for (const method of METHODS.filter((candidate) => !declared.has(candidate))) {
      const exchange = await context.send(withMethod(validCase, method));
      if (exchange === undefined) {
        continue;
      }
      const place = { rule: method, pointer: operation.pointer.replace(/\/[^/]*$/, ""), exchange };
      if (isCrash(exchange.response)) {
        yield {
          ...place,
          title: "The server crashes on a method that a path does not declare",
          category: "crash",
        };
      } else if (isSuccessful(exchange.response)) {
        const habits = [
          {
            title: "The server serves methods that the document does not declare",
            fewestCauses: 3,
          },
        ];
        const detail = `${method} got ${exchange.response.status}.`;
        yield {
          ...place,
          title: `${operation.path} serves a method that the document does not declare`,
          detail,
          habits,
        };
      }
    }
  }
}

/**
 * One operation speaks for its path, so that the path is probed once, and under the same name in
 * every run.
 */
function chooseOperationOfPath(document: ApiDocument, path: string): Operation | undefined {
  const siblings = listOperationsOfPath(document, path);
  return siblings.find(({ method }) => method === "GET") ?? siblings[0];
}

function withMethod(validCase: TestCase, method: string): TestCase {
  const testCase = {
    ...validCase,
    method,
    name: `Undeclared method ${method}`,
    rule: "undeclared-method",
  };
  if (method === "GET" || method === "DELETE") {
    return { ...testCase, body: null, requestBodyMediaType: null };
  }
  return validCase.body === null
    ? { ...testCase, body: {}, requestBodyMediaType: "application/json" }
    : testCase;
}
