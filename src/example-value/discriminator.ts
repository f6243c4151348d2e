import { listAllOfMembers } from "../schema/conjunction.ts";
import type { MergedSchema } from "../schema/merge.ts";
import { type Discriminator, findSchemaName, type Schema } from "../spec/schema.ts";

/** The value that each discriminator of the view asks for, by property name. */
export function findTags(view: MergedSchema): Map<string, string> {
  const tags = new Map<string, string>();
  for (const holder of view.discriminator ? view.$members : []) {
    const { discriminator } = holder;
    if (discriminator === undefined || tags.has(discriminator.propertyName)) {
      continue;
    }
    const tag = findTag(view, holder, discriminator);
    if (tag !== undefined) {
      tags.set(discriminator.propertyName, tag);
    }
  }
  return tags;
}

function findTag(
  view: MergedSchema,
  holder: Schema,
  { mapping }: Discriminator,
): string | undefined {
  const branch = (holder.oneOf ?? holder.anyOf)?.find((option) => view.$members.includes(option));
  const subtypes = view.$members.filter(
    (member) => findSchemaName(member) !== undefined && listAllOfMembers(member).includes(holder),
  );
  const mostDerived = subtypes.toSorted(
    (a, b) => listAllOfMembers(b).length - listAllOfMembers(a).length,
  );
  const candidates = branch ? listAllOfMembers(branch) : mostDerived;
  for (const candidate of candidates) {
    for (const [tag, target] of mapping) {
      if (target === candidate) {
        return tag;
      }
    }
    const name = candidate === holder && mapping.size > 0 ? undefined : findSchemaName(candidate);
    if (name !== undefined) {
      return name;
    }
  }
  return undefined;
}

/**
 * A value of a base schema with a discriminator has to be one of its subtypes. This gives the first
 * of them.
 */
export function findFirstSubtype(view: MergedSchema): Schema | undefined {
  const { discriminator } = view;
  if (discriminator === undefined || findTags(view).has(discriminator.propertyName)) {
    return undefined;
  }
  const [subtype] = discriminator.mapping.values();
  return subtype && !view.$members.includes(subtype) ? subtype : undefined;
}
