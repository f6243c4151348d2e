import { memoizeText } from "../../data/collections.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { ApiDocument, Operation } from "../../spec/document.ts";
import { splitPathKey } from "../../spec/path-template.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { ProbeContext } from "./probe-context.ts";
import { isCrash, isSuccessful } from "./support/documented-answer.ts";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];
/** A parameter with such a name often takes the whole rest of a path, slashes and all. */
const TAKES_REST_OF_PATH = /^\{.*(path|file|ref|key|proxy|[*+]).*\}$/i;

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
    for (const method of METHODS.filter(
      (candidate) => !isDeclared(document, candidate, operation.path),
    )) {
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
function chooseOperationOfPath({ operations }: ApiDocument, path: string): Operation | undefined {
  const siblings = operations.filter((operation) => operation.path === path);
  return siblings.find(({ method }) => method === "GET") ?? siblings[0];
}

/** Another template may take the same URL, as `/users/{id}` takes `/users/me`. */
function isDeclared({ operations }: ApiDocument, method: string, path: string): boolean {
  const segments = listSegments(path);
  return operations.some(
    (other) => other.method === method && takesPath(listSegments(other.path), segments),
  );
}

const listSegments = memoizeText((path: string): readonly string[] =>
  splitPathKey(path).route.split("/").filter(Boolean),
);

function takesPath(template: readonly string[], segments: readonly string[]): boolean {
  const takesRest =
    template.length < segments.length && TAKES_REST_OF_PATH.test(template.at(-1) ?? "");
  if (template.length !== segments.length && !takesRest) {
    return false;
  }
  return template.every((segment, i) => segment.includes("{") || segment === segments[i]);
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
