import { merge } from "../schema/merge.ts";
import type { OperationContext } from "../search/operation-context.ts";
import type { Parameter } from "../spec/document.ts";
import { rankMediaTypes } from "../spec/media-types.ts";
import { buildMask, isFieldMask } from "./field-masks.ts";

/** Values that the rest of the operation suggests for a parameter, which its schema cannot know. */
export function suggestValues(parameter: Parameter, context: OperationContext): unknown[] {
  const { routePattern: pattern, schema } = parameter;
  const view = merge(schema);
  if (pattern !== undefined && view.type !== "string") {
    // No pattern applies to a number, though the router matches its digits.
    const texts = [0, 1, 2].map((i) => context.values.valid({ type: "string", pattern }, i));
    return [view.example, context.values.valid(schema), ...texts];
  }
  return isFieldMask(schema) ? [view.example, maskBody(context)] : [];
}

function maskBody({ operation, values }: OperationContext): string | undefined {
  const [media] = rankMediaTypes(operation.requestBody?.content ?? []);
  return media && buildMask(values.valid(media.schema), media.schema, values);
}
