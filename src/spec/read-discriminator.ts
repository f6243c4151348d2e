import { Node } from "./node.ts";
import type { Discriminator, Schema } from "./schema.ts";
import type { KeywordContext } from "./schema-keywords.ts";
import { isSchemaName } from "./written-references.ts";

export function readDiscriminator(
  schema: Node,
  context: KeywordContext,
): Discriminator | undefined {
  const written = schema.child("discriminator");
  const propertyName = written.text("propertyName") ?? schema.text("discriminator");
  if (propertyName === undefined) {
    return undefined;
  }
  const mapping = new Map<string, Schema>();
  for (const [tag, { value, pointer }] of written.child("mapping").entries()) {
    if (typeof value !== "string") {
      continue;
    }
    const [$ref, from] = isSchemaName(value)
      ? [`#/components/schemas/${value}`, "#"]
      : [value, pointer];
    const target = context.schema(new Node({ $ref }, from));
    if (target.$unresolved === undefined) {
      mapping.set(tag, target);
    }
  }
  return { propertyName, mapping };
}
