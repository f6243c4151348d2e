import { createHash } from "node:crypto";
import { lazy } from "../../data/collections.ts";
import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import { TextSet } from "../../data/text-set.ts";
import type { JsonObject } from "../../data/values.ts";
import { toCanonicalText } from "../../data/values.ts";
import type { Scalar } from "../../resources/records.ts";
import { isScalar, listOwnFields, readFieldName, readIdentity } from "../../resources/records.ts";
import { normaliseName } from "../../resources/words.ts";

/** A list as it was before the run added to it. It keeps only hashes of keys, since a list may be long. */
export class Survey {
  readonly length: number;
  private readonly identities: TextSet;
  /** The values of each field in which no two members agree, and which so may be their key. */
  private readonly uniqueFields = new Map<string, TextSet>();

  constructor(
    records: readonly JsonObject[],
    private readonly noun: string,
    readonly isWhole: boolean,
  ) {
    this.length = records.length;
    this.identities = new TextSet(records.length, (index) => this.identify(records[index] ?? {}));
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
      ? createHash("sha256").update(this.identities.bytes).digest("base64url")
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

function collectUnique(records: readonly JsonObject[], pointer: string): TextSet | undefined {
  const steps = pointerSteps(pointer);
  const values = records.map((record) => valueUnder(record, steps));
  if (!values.every((value) => isScalar(value) && String(value).length <= LONGEST_KEY)) {
    return undefined;
  }
  const texts = new TextSet(values.length, (index) => String(values[index]).toLowerCase());
  return texts.hasRepeats ? undefined : texts;
}
