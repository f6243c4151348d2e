import type { TestGeneratorExecutionOptions } from "../config/config.ts";
import { capitalised } from "../data/words.ts";
import type { Container } from "../model/container.ts";
import { UsageError } from "../model/errors.ts";
import type { TestGenerationModule } from "../rules/module.ts";
import { blaming, type Origin } from "./origin.ts";

/** What a container knows about the parts under one token. */
export interface Slot<T extends object = object> {
  /** What a message calls such a part. */
  readonly noun: string;
  /** Those that a part must have. */
  readonly methods: readonly string[];
  /** Set where the token holds one part, and not a list. */
  readonly isSingle?: boolean;
  /** The members that the list starts with. */
  builtIn?(scope: Container): readonly T[];
  /** The members that a module brings. */
  fromModule?(module: TestGenerationModule, options: TestGeneratorExecutionOptions): readonly T[] | undefined;
  /** The ids that have a set place, in order. A new member with any other id goes before them. */
  order?(scope: Container): readonly string[];
  /** Ids that the list does not hold, but that no member may have. */
  reservedIds?(): readonly string[];
  /** Methods that stand in for those of a user's part, to check what it gives and to contain what it throws. */
  guard?(part: T, culprit: string, scope: Container): Partial<T>;
}

/** Types do not reach a plugin at run time, so its parts are checked here. */
export function checkPart(part: unknown, { noun, methods, isSingle }: Slot, origin: Origin): void {
  const members = Object(part) as Record<string, unknown>;
  const hasId = typeof members.id === "string" && members.id !== "";
  const lacks = [
    ...(isSingle || hasId ? [] : ["id"]),
    ...methods.filter((name) => typeof members[name] !== "function").map((name) => `${name} method`),
  ];
  if (lacks.length > 0)
    throw new UsageError(`${capitalised(nameOf(part, noun, origin))} has no ${lacks.join(", no ")}.`);
}

/** A user's part, with methods whose failures name it. */
export function guarded<T extends object>(part: T, slot: Slot<T>, origin: Origin, scope: Container): T {
  const culprit = nameOf(part, slot.noun, origin);
  const members = part as Record<string, (...args: unknown[]) => unknown>;
  const blamed = slot.methods.map((name) => [
    name,
    (...args: unknown[]) => blaming(culprit, () => members[name]?.(...args)),
  ]);
  const overrides = { id: members.id, ...Object.fromEntries(blamed), ...slot.guard?.(part, culprit, scope) };
  return Object.create(part, Object.getOwnPropertyDescriptors(overrides));
}

function nameOf(part: unknown, noun: string, origin: Origin): string {
  const { id } = Object(part) as { id?: unknown };
  return `the ${noun} ${typeof id === "string" && id !== "" ? `"${id}" ` : ""}of ${origin}`;
}
