import type { TestGeneratorExecutionOptions } from "../config/config.ts";
import { capitalised } from "../data/words.ts";
import type { Container } from "../model/container.ts";
import { UsageError } from "../model/errors.ts";
import type { TestGenerationModule } from "../rules/module.ts";
import { type Origin, runUserCode } from "./origin.ts";

/**
 * A token under which users may add or replace parts, such as rules, and what the container knows
 * about those.
 */
export interface ExtensionPoint<T extends object = object> {
  /** What a message calls such a part. */
  readonly noun: string;
  /** The methods that a part must have. */
  readonly methods: readonly string[];
  /** Set where the token holds one part, and not a list. */
  readonly isSingle?: boolean;
  /** The members that the list starts with. */
  builtIn?(scope: Container): readonly T[];
  /** The members that a module brings. */
  fromModule?(
    module: TestGenerationModule,
    options: TestGeneratorExecutionOptions,
  ): readonly T[] | undefined;
  /** The ids that have a set place, in order. A new member with any other id goes before them. */
  order?(scope: Container): readonly string[];
  /** Ids that the list does not hold, but that no member may have. */
  reservedIds?(scope: Container): readonly string[];
  /**
   * Methods that stand in for those of a user's part, to check what it gives and to contain what it
   * throws.
   */
  guard?(part: T, partName: string, scope: Container): Partial<T>;
}

/** Types do not reach a plugin at run time, so its parts are checked here. */
export function checkPart(
  part: unknown,
  { noun, methods, isSingle }: ExtensionPoint,
  origin: Origin,
): void {
  const members = Object(part) as Record<string, unknown>;
  const missing = methods
    .filter((name) => typeof members[name] !== "function")
    .map((name) => `${name} method`);
  if (!isSingle && readId(part) === undefined) {
    missing.unshift("id");
  }
  if (missing.length === 0) {
    return;
  }
  throw new UsageError(
    `${capitalised(describePart(part, noun, origin))} has no ${missing.join(", no ")}.`,
  );
}

/** Wraps a user's part, so that an error from one of its methods names it. */
export function guardPart<T extends object>(
  part: T,
  point: ExtensionPoint<T>,
  origin: Origin,
  scope: Container,
): T {
  const partName = describePart(part, point.noun, origin);
  const members = part as Record<string, (...args: unknown[]) => unknown>;
  const overrides: Record<string, unknown> = { id: members.id };
  for (const name of point.methods) {
    overrides[name] = (...args: unknown[]) => runUserCode(partName, () => members[name]?.(...args));
  }
  Object.assign(overrides, point.guard?.(part, partName, scope));
  return Object.create(part, Object.getOwnPropertyDescriptors(overrides));
}

/** As in `the rule "acme.Mark" of the plugin mark.ts`. */
function describePart(part: unknown, noun: string, origin: Origin): string {
  const id = readId(part);
  return id === undefined ? `the ${noun} of ${origin}` : `the ${noun} "${id}" of ${origin}`;
}

function readId(part: unknown): string | undefined {
  const { id } = Object(part) as { id?: unknown };
  return typeof id === "string" && id !== "" ? id : undefined;
}
