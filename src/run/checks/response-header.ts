import { headerIn } from "../../http/headers.ts";
import { verbatim } from "../../http/text.ts";
import { readDelimited } from "../../proof/read-back.ts";
import { CERTAIN } from "../../schema/validation/fault.ts";
import { validate } from "../../schema/validation/validate.ts";
import type { ResponseHeader } from "../../spec/document.ts";
import { unlessUnresolved } from "../../spec/references.ts";
import type { Check, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import { findDocumentedAnswer } from "./support/documented-answer.ts";

/** Finds a required header that is missing, and a header that breaks its schema. */
export class ResponseHeaderCheck implements Check {
  readonly id = "response-header";

  *inspect(exchange: Exchange): Iterable<Observation> {
    const answer = findDocumentedAnswer(exchange);
    if (answer === undefined) {
      return;
    }
    for (const header of answer.documented.headers) {
      const value = headerIn(answer.response.headers, header.name.toLowerCase());
      const place = {
        part: `response ${answer.response.status} header ${header.name}`,
        pointer: header.pointer,
      };
      if (value === undefined && header.required) {
        yield {
          ...place,
          title: `The required response header ${header.name} is missing`,
          rule: "required",
        };
      } else if (value !== undefined && breaksSchema(header, value)) {
        yield {
          ...place,
          title: `The response header ${header.name} breaks its schema`,
          rule: "schema",
        };
      }
    }
  }
}

/** A header has no types, so its text is wrong only if every way to read it is. */
function breaksSchema({ name, schema }: ResponseHeader, value: string): boolean {
  // Each cookie is a header of its own, and a schema may describe any one of them.
  if (name.toLowerCase() === "set-cookie") {
    return false;
  }
  const withoutListSpaces = value.replace(/\s*,\s*/g, ",");
  return [value, withoutListSpaces].every((text) =>
    [false, true].every((isExploded) => {
      const faults = unlessUnresolved(() =>
        validate(schema, readDelimited(text, ",", isExploded, verbatim)),
      );
      return faults?.some(({ certainty }) => certainty === CERTAIN);
    }),
  );
}
