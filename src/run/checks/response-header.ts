import { listHeaderValues } from "../../http/headers.ts";
import { verbatim } from "../../http/text.ts";
import { readDelimited } from "../../proof/read-back.ts";
import { collectKinds } from "../../schema/types.ts";
import { CERTAIN, type Fault } from "../../schema/validation/fault.ts";
import { validate } from "../../schema/validation/validate.ts";
import type { ResponseHeader } from "../../spec/document.ts";
import { unlessUnresolved } from "../../spec/references.ts";
import type { Check, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import { describeAnswerValue } from "./support/describe-answer-value.ts";
import { describeBrokenConstraint } from "./support/describe-response-fault.ts";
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
      const lines = listHeaderValues(answer.response.headers, header.name.toLowerCase());
      const place = {
        part: `response ${answer.response.status} header ${header.name}`,
        pointer: header.pointer,
      };
      if (lines.length === 0 && header.required) {
        yield {
          ...place,
          title: `The required response header ${header.name} is missing`,
          rule: "required",
          amendments: [{ kind: "optional-header", header: header.pointer }],
        };
      }
      const detail = describeBreach(header, lines);
      if (detail !== undefined) {
        const title = `The response header ${header.name} breaks its schema`;
        yield { ...place, title, rule: "schema", detail };
      }
    }
  }
}

/** The lines of a header are one list. A proxy may also repeat a single value, which is no fault. */
function describeBreach(header: ResponseHeader, lines: readonly string[]): string | undefined {
  // Each cookie is a header of its own, and a schema may describe any one of them.
  if (lines.length === 0 || header.name.toLowerCase() === "set-cookie") {
    return undefined;
  }
  const joined = lines.join(", ");
  if (findFault(header, joined) === undefined) {
    return undefined;
  }
  const kinds = collectKinds(header.schema);
  for (const value of kinds.has("array") || kinds.has("object") ? [joined] : lines) {
    const fault = findFault(header, value);
    if (fault !== undefined) {
      const { keyword, schema } = fault;
      const shown = describeAnswerValue({ value, place: header.name, keyword, schema });
      const constraint = describeBrokenConstraint({ ...fault, pointer: undefined });
      return `The header has ${shown}, which breaks ${constraint}.`;
    }
  }
  return undefined;
}

/** A header has no types, so its text is wrong only if every way to read it is. */
function findFault({ schema }: ResponseHeader, value: string): Fault | undefined {
  const withoutListSpaces = value.replace(/\s*,\s*/g, ",");
  const faults = [withoutListSpaces, value].flatMap((text) =>
    [false, true].map((isExploded) => {
      const read = readDelimited(text, ",", isExploded, verbatim);
      return findCertain(unlessUnresolved(() => validate(schema, read)) ?? []);
    }),
  );
  return faults.includes(undefined) ? undefined : faults[0];
}

function findCertain(faults: readonly Fault[]): Fault | undefined {
  const fault = faults.find(({ certainty }) => certainty === CERTAIN);
  return fault?.keyword === "reading" ? (findCertain(fault.branches?.[0] ?? []) ?? fault) : fault;
}
