import type { Check, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import { nameSchemaPlace } from "./support/describe-place.ts";

/**
 * Finds an id that the server gave out, and that the document does not allow where a request needs
 * it.
 */
export class IdSchemaCheck implements Check {
  readonly id = "id-schema";

  *inspect({ mismatches = [] }: Exchange): Iterable<Observation> {
    for (const { input, keyword, pointer } of mismatches) {
      yield {
        title: `The server's own ids break the ${keyword} of ${nameSchemaPlace(pointer) ?? input}`,
        rule: keyword,
        part: input,
        pointer,
      };
    }
  }
}
