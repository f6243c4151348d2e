import { compareText, memoize } from "../data/collections.ts";
import { describeError } from "../model/errors.ts";
import type { Warn } from "../model/report.ts";
import type { MediaType, Operation } from "../spec/document.ts";
import { classifyMediaType } from "../spec/media-types.ts";
import { UnresolvedReferenceError } from "../spec/references.ts";
import { ANY } from "../spec/schema.ts";
import type { SchemaExampleValueGenerator } from "./generator.ts";

/** The body that a document promises for a status. */
export interface ResponseExample {
  readonly body: unknown;
  readonly mediaType: string | null;
  /** Whether the document wrote it. One that was built from a schema shows only the shape. */
  readonly isWritten: boolean;
}

const NONE: ResponseExample = { body: null, mediaType: null, isWritten: false };

/** JSON comes first, then XML, then the rest. */
function rankResponseType({ name }: MediaType): number {
  const kind = name === "*/*" ? undefined : classifyMediaType(name);
  if (kind === "json") {
    return 0;
  }
  return kind === "xml" ? 1 : 2;
}

/** Finds the `expectedBody` of cases. */
export class ResponseExampleExtractor {
  private readonly fromContent = memoize((content: readonly MediaType[]) => this.choose(content));

  constructor(private readonly values: SchemaExampleValueGenerator) {}

  /** Looks at the exact status, then its range such as `4XX`, then `default`. */
  extract(operation: Operation, status: number, warn: Warn = () => {}): ResponseExample {
    const { statuses } = operation;
    const wanted = [String(status), `${Math.floor(status / 100)}xx`, "default"];
    const [key] = wanted.flatMap((name) =>
      statuses.filter((written) => written.toLowerCase() === name),
    );
    try {
      return key === undefined ? NONE : this.fromContent(operation.responseContent(key));
    } catch (thrown) {
      if (!(thrown instanceof UnresolvedReferenceError)) {
        throw thrown;
      }
      warn(`${describeError(thrown)}, so the response has no expected body.`);
      return NONE;
    }
  }

  private choose(content: readonly MediaType[]): ResponseExample {
    const ranked = content.toSorted(
      (a, b) => rankResponseType(a) - rankResponseType(b) || compareText(a.name, b.name),
    );
    for (const media of ranked) {
      const written = media.examples.find((example) => this.values.isSmallEnough(example));
      if (written !== undefined) {
        return { body: written, mediaType: media.name, isWritten: true };
      }
      if (classifyMediaType(media.name) !== "json" || media.schema === ANY) {
        continue;
      }
      const body = this.values.for("response").valid(media.schema);
      if (body !== undefined) {
        return { body, mediaType: media.name, isWritten: false };
      }
    }
    return { ...NONE, mediaType: ranked[0]?.name ?? null };
  }
}
