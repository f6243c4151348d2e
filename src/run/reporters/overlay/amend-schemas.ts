import { pointerSteps } from "../../../data/pointer.ts";
import type { SchemaAmendment } from "../../checks/amendment.ts";
import { AnswerSchemas } from "./answer-schemas.ts";
import type { Draft } from "./draft.ts";
import { allowType, loosenKeyword } from "./loosen-schema.ts";
import { type Steps, toSteps, type WrittenDocument } from "./written-document.ts";

export interface Described<T> {
  readonly amendment: T;
  readonly description: string;
}

/** Loosens the schemas of answers, and gives the amendments that it could make. */
export function amendSchemas(
  wanted: readonly Described<SchemaAmendment>[],
  original: WrittenDocument,
  draft: Draft,
): Set<unknown> {
  const answers = new AnswerSchemas(original);
  const edits = wanted.flatMap(({ amendment, description }) =>
    listPlaces(amendment, original)
      .filter((place) => amendment.kind === "keyword" || !answers.isReferredInto(place))
      .filter(
        (place) => isOfReadOnly(amendment, place, original) || answers.claim(place, description),
      )
      .map((place) => ({ amendment, description, place })),
  );
  answers.addCopies(draft);

  // A new union moves all that stands below it, so the inner places come first.
  edits.sort(
    (a, b) =>
      b.place.length - a.place.length ||
      Number(a.amendment.kind === "type") - Number(b.amendment.kind === "type"),
  );
  for (const { amendment, description, place } of edits) {
    const steps = answers.locate(place);
    const schema = draft.getObject(steps) ?? {};
    const loosened =
      amendment.kind === "type"
        ? allowType(schema, amendment.type, draft.version)
        : loosenKeyword(schema, amendment.keyword, amendment.member);
    draft.replace(steps, loosened, description);
  }
  return new Set(edits.map(({ amendment }) => amendment));
}

/**
 * A keyword is mended where it is written. A type is mended where the value is described, so that
 * one property that may be null does not make every use of its schema nullable.
 */
function listPlaces(amendment: SchemaAmendment, document: WrittenDocument): Steps[] {
  const [root, schema] = [toSteps(amendment.root), toSteps(amendment.schema)];
  const refusing = schema && document.getObject(schema);
  if (root === undefined || refusing === undefined) {
    return [];
  }
  return document.listSlots(root, pointerSteps(amendment.path)).flatMap((slot) => {
    const found = document.listFamily(slot).filter((member) => document.get(member) === refusing);
    return amendment.kind === "type" ? found.map(() => slot) : found;
  });
}

/** No request has to have a required property that is read-only. */
function isOfReadOnly(
  amendment: SchemaAmendment,
  place: Steps,
  document: WrittenDocument,
): boolean {
  return (
    amendment.kind === "keyword" &&
    amendment.keyword === "required" &&
    document.get([...place, "properties", String(amendment.member), "readOnly"]) === true
  );
}
