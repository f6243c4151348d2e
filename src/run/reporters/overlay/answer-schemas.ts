import { stringifyJson } from "../../../data/json.ts";
import { childPointer } from "../../../data/pointer.ts";
import { isObject } from "../../../data/values.ts";
import type { Draft } from "./draft.ts";
import { copyValue } from "./draft.ts";
import { findSchemaUses, type Reference, type SchemaUses } from "./schema-uses.ts";
import { type Steps, startsWith, WrittenDocument } from "./written-document.ts";

/** A copy under another name would change what these mean. */
const DEPENDS_ON_NAME = /"(discriminator|\$id|\$anchor|\$dynamicAnchor)":/;

/**
 * Finds the place where a schema can be loosened for answers alone. A named schema that requests
 * use too gets a copy for answers, and so does each such schema on the way to it.
 */
export class AnswerSchemas {
  private readonly uses: SchemaUses;
  /** The name of each copy, by that of its original. */
  private readonly copies = new Map<string, string>();
  private readonly reasons = new Map<string, string>();

  constructor(private readonly original: WrittenDocument) {
    this.uses = findSchemaUses(original);
  }

  /** Plans what it takes to loosen a place, and says whether that can be done. */
  claim(place: Steps, description: string): boolean {
    if (!this.isOfRequests(place)) {
      return true;
    }
    const name = this.original.findSchemaName(place);
    const names = name === undefined ? undefined : this.listToCopy(name);
    for (const one of names ?? []) {
      if (!this.copies.has(one)) {
        this.copies.set(one, this.nameCopy(one));
        this.reasons.set(one, description);
      }
    }
    return names !== undefined;
  }

  /** Adds the copies, and has the answers refer to them. It comes after all claims. */
  addCopies(draft: Draft): void {
    const { original } = this;
    const references = this.uses.answerReferences.filter(({ target }) => this.isCopied(target));
    for (const [name, copyName] of this.copies) {
      const schema = [...original.schemas, name];
      const copy = new WrittenDocument(copyValue(original.get(schema)));
      for (const { at, target } of references.filter((one) => startsWith(one.at, schema))) {
        Object.assign(copy.getObject(at.slice(schema.length)) ?? {}, this.referTo(target));
      }
      draft.change(original.schemas, { [copyName]: copy.root }, this.explain(schema));
    }
    for (const { at, target } of references) {
      if (!this.isCopied(at) && !this.isOfRequests(at)) {
        draft.change(at, this.referTo(target), this.explain(target));
      }
    }
  }

  /** Where a place of the original stands for answers. */
  locate(place: Steps): Steps {
    const copyName = this.copies.get(this.original.findSchemaName(place) ?? "");
    return copyName === undefined ? place : place.with(this.original.schemas.length, copyName);
  }

  /** Whether a reference leads into a place, which then must stay where it is. */
  isReferredInto(place: Steps): boolean {
    return this.uses.allReferences.some(
      ({ target }) => target.length > place.length && startsWith(target, place),
    );
  }

  private isOfRequests(place: Steps): boolean {
    return this.uses.ofRequests.has(this.original.get(place));
  }

  private isCopied(place: Steps): boolean {
    return this.locate(place) !== place;
  }

  private listToCopy(first: string): Set<string> | undefined {
    const { original } = this;
    const names = new Set([first]);
    for (const name of names) {
      const referrers = this.uses.answerReferences.filter(
        ({ target }) => original.findSchemaName(target) === name,
      );
      if (this.dependsOnName(name, referrers)) {
        return undefined;
      }
      for (const { at } of referrers.filter((one) => this.isOfRequests(one.at))) {
        const holder = original.findSchemaName(at);
        if (holder === undefined) {
          return undefined;
        }
        names.add(holder);
      }
    }
    return names;
  }

  private dependsOnName(name: string, referrers: readonly Reference[]): boolean {
    const { original } = this;
    const schema = [...original.schemas, name];
    const related = [...original.listFamily(schema), ...referrers.map(({ at }) => at.slice(0, -2))];
    return (
      DEPENDS_ON_NAME.test(stringifyJson(original.get(schema))) ||
      related
        .map((steps) => original.get(steps))
        .some((node) => isObject(node) && node.discriminator)
    );
  }

  private nameCopy(name: string): string {
    const isTaken = (candidate: string): boolean =>
      this.original.get([...this.original.schemas, candidate]) !== undefined ||
      [...this.copies.values()].includes(candidate);
    let copyName = `${name}Response`;
    for (let number = 2; isTaken(copyName); number++) {
      copyName = `${name}Response${number}`;
    }
    return copyName;
  }

  private referTo(target: Steps): { $ref: string } {
    return { $ref: `#${encodeURI(this.locate(target).reduce<string>(childPointer, ""))}` };
  }

  private explain(place: Steps): string {
    const name = this.original.findSchemaName(place) ?? "";
    return `${this.reasons.get(name)} (requests use ${name} too, so answers get a copy)`;
  }
}
