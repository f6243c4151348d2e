import { injectable } from "tsyringe";
import { describeError, type GenerationError } from "../model/errors.ts";
import type { Operation } from "../spec/document.ts";
import { UnresolvedReferenceError } from "../spec/references.ts";
import type { Schema } from "../spec/schema.ts";

/**
 * The failures of users' rules and value providers, which are set aside so that the work around
 * them goes on.
 */
@injectable()
export class ExtensionErrors {
  private readonly firstOfEach = new Map<string, string>();

  /** A broken reference is the document's fault, and is thrown on. */
  note(culprit: string, schema: Schema, thrown: unknown): void {
    if (thrown instanceof UnresolvedReferenceError) {
      throw thrown;
    }
    if (this.firstOfEach.has(culprit)) {
      return;
    }
    const place = schema.$pointer === undefined ? "" : ` at ${schema.$pointer}`;
    this.firstOfEach.set(culprit, `${culprit} failed${place}: ${describeError(thrown)}`);
  }

  /** Those since the last call, as errors of the operation. */
  take({ name }: Operation): GenerationError[] {
    const messages = [...this.firstOfEach.values()];
    this.firstOfEach.clear();
    return messages.map((message) => ({ operation: name, element: "operation", message }));
  }
}
