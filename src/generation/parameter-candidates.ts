import { isObject } from "../data/values.ts";
import { FIELD_MASK_FORMATS } from "../example-value/format-strings.ts";
import { merge } from "../schema/merge.ts";
import type { OperationContext } from "../search/operation-context.ts";
import type { Parameter } from "../spec/document.ts";
import { rankMediaTypes } from "../spec/media-types.ts";

/** Values that the rest of the operation suggests for a parameter, which its schema cannot know. */
export function suggestValues(parameter: Parameter, context: OperationContext): unknown[] {
  const { routePattern: pattern, schema } = parameter;
  const view = merge(schema);
  if (pattern !== undefined && view.type !== "string") {
    // No pattern applies to a number, though the router matches its digits.
    const texts = [0, 1, 2].map((i) => context.values.valid({ type: "string", pattern }, i));
    return [view.example, context.values.valid(schema), ...texts];
  }
  return FIELD_MASK_FORMATS.includes(view.format ?? "") ? [view.example, maskBody(context)] : [];
}

/** The mask of an update names the fields that its body sets. */
function maskBody({ operation, values }: OperationContext): string | undefined {
  const [media] = rankMediaTypes(operation.requestBody?.content ?? []);
  if (media === undefined) {
    return undefined;
  }
  const body = values.valid(media.schema);
  const sent = isObject(body) ? Object.keys(body) : [];
  return sent.length > 0 ? sent.join(",") : values.propertyNames(media.schema)[0];
}
