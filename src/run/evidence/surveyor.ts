import { stringifyJson } from "../../data/json.ts";
import type { JsonObject } from "../../data/values.ts";
import { describeAddress, isSafe, listKeys, toAddress } from "../../policy/holdings.ts";
import type { Resource } from "../../resources/model.ts";
import type { Field } from "../../resources/records.ts";
import { holdsMark, listOwnFields, readFieldName, showsMark } from "../../resources/records.ts";
import { splitIdentifier } from "../../resources/words.ts";
import type { Operation } from "../../spec/document.ts";
import type { RunContext } from "../execute/context.ts";
import type { BoundStep, RequestScope } from "../execute/prepared-request.ts";
import { findInScope, TOP_SCOPE } from "../execute/prepared-request.ts";
import { listChangedFields } from "./likeness.ts";
import { readItem, readList } from "./reader.ts";

/** A list that was read before the run added to it. */
export interface SurveyedList {
  readonly resource: Resource;
  readonly parents: readonly BoundStep[];
}

/** A found or given parent, as it was before the run added to it. */
interface BorrowedParent {
  readonly steps: readonly BoundStep[];
  readonly before: JsonObject;
}

/** A longer list keeps its keys in its survey alone. */
const MOST_FOUND_KEYS = 2000;

/** Remembers which values name other people's items. */
export function noteFoundKeys(
  records: readonly JsonObject[],
  { noun }: Resource,
  { journal, fresh }: RunContext,
): void {
  const namesRecord = ({ pointer }: Field): boolean => {
    const name = readFieldName(pointer);
    return splitIdentifier(name).identifier !== undefined || ["login", noun].includes(name);
  };
  const keys = records
    .slice(0, MOST_FOUND_KEYS)
    .filter((record) => !showsMark(record, [fresh.mark]))
    .flatMap((record) => listOwnFields(record).filter(namesRecord));
  journal.note({ kind: "found", keys: keys.map(({ value }) => value) });
}

/** Finds out what was there before the run wrote anything, so that it can tell what is new. */
export class Surveyor {
  readonly lists: SurveyedList[] = [];
  private readonly parents = new Map<string, BorrowedParent>();
  /** For each parent that has changed, the names of the fields. */
  readonly changedParents = new Map<string, { steps: readonly BoundStep[]; fields: string[] }>();

  constructor(private readonly context: RunContext) {}

  /** The resources whose lists are read first of all, to see later what came as a side effect. */
  listRoots(operations: readonly Operation[]): Resource[] {
    const { catalog, run } = this.context;
    const selected = new Set(operations);
    const hasSelectedList = ({ recipes }: Resource): boolean =>
      recipes.some(
        ({ kind, isDirect, operation }) => kind === "find" && isDirect && selected.has(operation),
      );
    return catalog.resources.filter(
      (one) => run.allowWrites && !one.parent && hasSelectedList(one),
    );
  }

  /** Says whether the collection is other people's. What lies inside an own item needs no survey. */
  async survey(resource: Resource, scope: RequestScope): Promise<boolean> {
    const { context } = this;
    const ancestors = context.catalog.listAncestors(resource);
    const parents = ancestors.flatMap((ancestor) => findInScope(scope.steps, ancestor) ?? []);
    if (parents.length < ancestors.length || parents.some(({ standing }) => isSafe(standing))) {
      return false;
    }
    const collection = { resource: resource.id, parentKeys: listKeys(parents) };
    await context.tasks.run(`survey ${stringifyJson(collection)}`, scope.task, async (task) => {
      const inner = { steps: parents, task, depth: scope.depth };
      await this.borrow(parents, inner);
      const listing = await readList(resource, inner, context);
      if (listing !== undefined) {
        const { records, isWhole } = listing;
        context.journal.note({ kind: "listed", collection, noun: resource.noun, records, isWhole });
        noteFoundKeys(records, resource, context);
        this.lists.push({ resource, parents });
      }
    });
    return true;
  }

  /**
   * Reads the borrowed parents among these steps again. A new member may move a parent's counters
   * and times. Once it has changed anything else, the parent gets no more.
   */
  async checkParents(steps?: readonly BoundStep[]): Promise<void> {
    const { context } = this;
    const wanted = steps?.map((_, index) => describeAddress(toAddress(steps.slice(0, index + 1))));
    for (const [key, parent] of this.parents) {
      const sight =
        (wanted?.includes(key) ?? true)
          ? await readItem(parent.steps, TOP_SCOPE, context)
          : undefined;
      const fields = sight?.kind === "shown" ? this.listChanges(parent.before, sight.record) : [];
      if (fields.length > 0) {
        context.journal.note({ kind: "sensitive", address: toAddress(parent.steps) });
        this.changedParents.set(key, { steps: parent.steps, fields });
      } else if (sight?.kind === "shown") {
        this.changedParents.delete(key);
      }
    }
  }

  private async borrow(steps: readonly BoundStep[], scope: RequestScope): Promise<void> {
    const key = describeAddress(toAddress(steps));
    const sight = this.parents.has(key) ? undefined : await readItem(steps, scope, this.context);
    if (sight?.kind === "shown" && !this.parents.has(key)) {
      this.parents.set(key, { steps, before: sight.record });
    }
  }

  /** A list in a parent may show the new member, for as long as that is there. */
  private listChanges(before: JsonObject, after: JsonObject): string[] {
    return listChangedFields(before, after).filter(
      (key) => !holdsMark(after[key], [this.context.fresh.mark]),
    );
  }
}
