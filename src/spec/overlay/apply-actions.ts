import { JSONPathEnvironment, JSONPathError, type JSONValue } from "json-p3";
import { groupBy } from "../../data/collections.ts";
import { pointerSteps } from "../../data/pointer.ts";
import { isContainer, isObject } from "../../data/values.ts";
import type { ParseLimits } from "../../parsing/limits.ts";
import { splitPointer } from "../files/address.ts";
import type { Node } from "../node.ts";
import type { Action, OverlayContext } from "./read-actions.ts";
import { type Entry, TracedValue } from "./traced-value.ts";

type Steps = readonly string[];

/** Gives what takes the place of a part, or nothing to remove it. */
type Change = (part: TracedValue) => TracedValue | undefined;

/** Applies the actions of one overlay, each to the result of the one before. */
export class ActionApplier {
  private readonly jsonPath: JSONPathEnvironment;
  /** Overlay 1.0 leaves open what a merge of unlike values does, and its tools replace. */
  private readonly replacesUnlikeValues: boolean;
  private insertedValues = 0;

  constructor(
    private readonly context: OverlayContext,
    private readonly limits: ParseLimits,
  ) {
    this.jsonPath = new JSONPathEnvironment({
      maxRecursionDepth: limits.yamlNestingDepthLimit + 2,
    });
    this.replacesUnlikeValues = !/1\.[1-9]/.test(context.overlay.root.text("overlay") ?? "");
  }

  apply(document: TracedValue, action: Action): TracedValue {
    const { target } = action;
    const matches = this.select(document, target);
    if (matches.length === 0) {
      this.context.warn(`The target "${target.value}" matches nothing.`, target.pointer);
      return document;
    }
    const changed = changeAt(document, matches, this.toChange(action, document));
    if (changed === undefined) {
      throw this.context.refuse("The whole document cannot be removed", target);
    }
    return changed;
  }

  private toChange(action: Action, document: TracedValue): Change {
    if (action.kind === "remove") {
      return () => undefined;
    }
    const [update, at] =
      action.kind === "copy"
        ? [this.selectOne(document, action.source), action.source]
        : [this.trace(action.update), action.update];
    return (part) => {
      const isItem = Array.isArray(part.value) && !Array.isArray(update.value);
      return isItem ? this.append(part, [["", update]], at) : this.merge(part, update, at);
    };
  }

  private trace({ pointer }: Node): TracedValue {
    const { overlay } = this.context;
    const whole = new TracedValue(overlay.root.value, { file: overlay, pointer: "#" });
    return whole.descend(pointerSteps(splitPointer(pointer)[1]));
  }

  private select({ value }: TracedValue, expression: Node): Steps[] {
    try {
      const matches = this.jsonPath.query(String(expression.value), value as JSONValue);
      return matches.locations().map((steps) => steps.map(String));
    } catch (thrown) {
      if (!(thrown instanceof JSONPathError)) {
        throw thrown;
      }
      const hint = /\.[/\d{]/.test(String(expression.value))
        ? "; a path or a status stands in brackets, as in ['/pots'] or ['200']"
        : "";
      throw this.context.refuse(`This is no valid JSONPath: ${thrown.message}${hint}`, expression);
    }
  }

  private selectOne(document: TracedValue, expression: Node): TracedValue {
    const matches = this.select(document, expression);
    const [steps] = matches;
    if (steps === undefined || matches.length > 1) {
      throw this.context.refuse(`"copy" must match one value, not ${matches.length}`, expression);
    }
    return document.descend(steps);
  }

  private merge(old: TracedValue, update: TracedValue, at: Node): TracedValue {
    if (isObject(old.value) && isObject(update.value)) {
      const parts = new Map(old.entries());
      for (const [key, added] of update.entries()) {
        const part = parts.get(key);
        parts.set(key, part === undefined ? this.clone(added, at) : this.merge(part, added, at));
      }
      return old.withEntries(parts);
    }
    if (Array.isArray(old.value) && Array.isArray(update.value)) {
      return this.append(old, update.entries(), at);
    }
    // In YAML, a key with nothing under it is null.
    if (isContainer(old.value) && update.value === null) {
      return old;
    }
    const areUnlike = old.value !== null && (isContainer(old.value) || isContainer(update.value));
    if (areUnlike && !this.replacesUnlikeValues) {
      const kinds = `${nameKind(update.value)} into ${nameKind(old.value)}`;
      const problem = `This merges ${kinds} at ${old.origin.pointer}; remove that in an earlier action`;
      throw this.context.refuse(problem, at);
    }
    return this.clone(update, at);
  }

  private append(list: TracedValue, items: readonly Entry[], at: Node): TracedValue {
    const added = items.map(([key, item]): Entry => [key, this.clone(item, at)]);
    return list.withEntries([...list.entries(), ...added]);
  }

  /** A schema that stood in two places would be read once, and have only the pointer of one. */
  private clone(part: TracedValue, at: Node): TracedValue {
    if (++this.insertedValues > this.limits.maxAliasExpansion) {
      const limit = this.limits.maxAliasExpansion;
      const problem = `The overlay adds more than ${limit} values (the limit is parserSettings.maxAliasExpansion)`;
      throw this.context.refuse(problem, at);
    }
    return isContainer(part.value)
      ? part.withEntries(part.entries().map(([key, inner]) => [key, this.clone(inner, at)]))
      : part;
  }
}

/** Changes all matches in one pass, inner ones first, so that none moves before its turn. */
function changeAt(
  holder: TracedValue,
  matches: readonly Steps[],
  change: Change,
  depth = 0,
): TracedValue | undefined {
  const byKey = groupBy(matches, (steps) => steps[depth]);
  const isMatched = byKey.delete(undefined);
  const changeEntry = ([key, part]: Entry): Entry[] => {
    const inner = byKey.get(key);
    const changed = inner === undefined ? part : changeAt(part, inner, change, depth + 1);
    return changed === undefined ? [] : [[key, changed]];
  };
  const changed =
    byKey.size === 0 ? holder : holder.withEntries(holder.entries().flatMap(changeEntry));
  return isMatched ? change(changed) : changed;
}

function nameKind(value: unknown): string {
  if (Array.isArray(value)) {
    return "a list";
  }
  return isObject(value) ? "a map" : "a plain value";
}
