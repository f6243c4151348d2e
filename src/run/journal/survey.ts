import { createHash } from "node:crypto";
import { lazy } from "../../data/collections.ts";
import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import type { JsonObject } from "../../data/values.ts";
import { toCanonicalText } from "../../data/values.ts";
import type { Scalar } from "../../resources/records.ts";
import { isScalar, listOwnFields, readFieldName, readIdentity } from "../../resources/records.ts";
import { normaliseName } from "../../resources/words.ts";

/** A list as it was before the run added to it. It keeps keys only, however long the list is. */
export class Survey {
  readonly length: number;
  private readonly identities: ReadonlySet<string>;
  /** The values of each field in which no two members agree, and which so may be their key. */
  private readonly uniqueFields = new Map<string, ReadonlySet<string>>();

  constructor(
    records: readonly JsonObject[],
    private readonly noun: string,
    readonly isWhole: boolean,
  ) {
    this.length = records.length;
    this.identities = new Set(records.map((record) => this.identify(record)));
    for (const { pointer } of listOwnFields(records[0] ?? {})) {
      const values = collectUnique(records, pointer);
      if (values !== undefined) {
        this.uniqueFields.set(normaliseName(readFieldName(pointer)), values);
      }
    }
  }

  /** It stands for the members of a whole list, and tells a journal's reader none of their keys. */
  readonly digest = lazy((): string | undefined =>
    this.isWhole
      ? createHash("sha256")
          .update(JSON.stringify([this.length, [...this.identities].sort()]))
          .digest("base64url")
      : undefined,
  );

  has(record: JsonObject): boolean {
    return this.identities.has(this.identify(record));
  }

  isTaken(field: string, value: Scalar): boolean | undefined {
    const isTaken = this.uniqueFields.get(normaliseName(field))?.has(String(value).toLowerCase());
    return isTaken || (this.isWhole ? false : undefined);
  }

  private identify(record: JsonObject): string {
    return readIdentity(record, this.noun) ?? toCanonicalText(record);
  }
}

const LONGEST_KEY = 200;

function collectUnique(records: readonly JsonObject[], pointer: string): Set<string> | undefined {
  const values = new Set<string>();
  for (const record of records) {
    const value = valueUnder(record, pointerSteps(pointer));
    const text = String(value).toLowerCase();
    if (!isScalar(value) || text.length > LONGEST_KEY || values.has(text)) {
      return undefined;
    }
    values.add(text);
  }
  return values;
}
