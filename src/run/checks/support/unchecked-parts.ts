import { getOrPut } from "../../../data/collections.ts";
import { isParameter } from "../../../proof/element.ts";
import type { Operation } from "../../../spec/document.ts";
import type { Exchange } from "../exchange.ts";

interface BodyParts {
  /** For each place that took a value of the wrong type, the cause of that. */
  readonly untyped: Map<string, string>;
  /** The places at or below which the server refused something. */
  readonly checked: Set<string>;
}

/** A server that never looks at a part of a body takes each fault inside it, for one reason. */
export class UncheckedParts {
  private readonly byOperation = new Map<Operation, BodyParts>();

  /** Gives what finds, at the end of the run, the cause of the outermost such part around the case. */
  noteAccepted(exchange: Exchange, cause: string | undefined): () => string | undefined {
    const { untyped, checked } = this.findParts(exchange);
    const places = listEnclosingPlaces(exchange);
    const own = places.pop();
    if (
      own !== undefined &&
      cause !== undefined &&
      exchange.evidence?.constraints[0]?.keyword === "type"
    ) {
      untyped.set(own, cause);
    }
    return () =>
      untyped.get(places.find((place) => untyped.has(place) && !checked.has(place)) ?? "");
  }

  noteRefused(exchange: Exchange): void {
    const { checked } = this.findParts(exchange);
    for (const place of listEnclosingPlaces(exchange)) {
      checked.add(place);
    }
  }

  private findParts({ operation }: Exchange): BodyParts {
    return getOrPut(this.byOperation, operation, () => ({
      untyped: new Map(),
      checked: new Set(),
    }));
  }
}

/** Outermost first, and last the case's own. */
function listEnclosingPlaces({ evidence }: Exchange): string[] {
  const { element, place = "" } = evidence ?? {};
  const steps = element === undefined || isParameter(element) ? [] : place.split("/");
  return steps.map((_, index) => `body${steps.slice(0, index + 1).join("/")}`);
}
