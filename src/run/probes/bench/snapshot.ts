import { tryParseJson } from "../../../data/json.ts";
import { childPointer } from "../../../data/pointer.ts";
import type { JsonObject } from "../../../data/values.ts";
import { isObject, own, sameValue } from "../../../data/values.ts";
import { headerIn } from "../../../http/headers.ts";
import { readField, readRecords } from "../../../resources/records.ts";
import { findFieldInput } from "../../../resources/requests/inputs.ts";
import type { ApiDocument } from "../../../spec/document.ts";
import { classifyMediaType } from "../../../spec/media-types.ts";
import { findResponse } from "../../../spec/read-responses.ts";
import type { Schema } from "../../../spec/schema.ts";
import { ANY } from "../../../spec/schema.ts";
import type { Exchange } from "../../checks/exchange.ts";
import { findPointer, listShownPlaces } from "./shown-value.ts";

/** What one accepted answer showed of an item. */
export class Snapshot {
  readonly answer: unknown;
  readonly record: JsonObject;

  constructor(
    readonly exchange: Exchange,
    private readonly noun: string,
  ) {
    this.answer = tryParseJson(exchange.response?.body ?? "");
    this.record = readRecords(this.answer, noun)[0] ?? {};
  }

  get etag(): string | undefined {
    return headerIn(this.exchange.response?.headers ?? [], "etag");
  }

  /** Where it shows the field that a write has at `key`. */
  locate(key: string): string | undefined {
    return listShownPlaces(this.answer, this.noun, key).find(
      (pointer) => readField(this.answer, pointer) !== undefined,
    );
  }

  show(key: string): unknown {
    const pointer = this.locate(key);
    return pointer === undefined ? undefined : readField(this.answer, pointer);
  }

  /** The schema that the document gives that field in this answer. */
  findSchema(key: string, document: ApiDocument): Schema | undefined {
    return listShownPlaces(this.answer, this.noun, key)
      .map((pointer) => this.findSchemaAt(pointer, document))
      .find((schema) => schema !== ANY);
  }

  findRecordSchema(document: ApiDocument): Schema {
    const pointer = findPointer(this.answer, (value) => value === this.record);
    return this.findSchemaAt(pointer ?? "", document);
  }

  /** The pointers at which a later answer differs. A list counts as one value. */
  listChanges(later: Snapshot): string[] {
    return listDifferences(this.answer, later.answer);
  }

  private findSchemaAt(pointer: string, document: ApiDocument): Schema {
    const { operation, response } = this.exchange;
    const media = findResponse(operation, response?.status ?? 0)?.content.find(
      ({ name }) => classifyMediaType(name) === "json",
    );
    return findFieldInput(media?.schema ?? ANY, pointer, document).schema;
  }
}

export function listDifferences(before: unknown, after: unknown, pointer = ""): string[] {
  if (!isObject(before) || !isObject(after)) {
    return sameValue(before, after) ? [] : [pointer];
  }
  return Object.keys({ ...before, ...after }).flatMap((key) =>
    listDifferences(own(before, key), own(after, key), childPointer(pointer, key)),
  );
}
