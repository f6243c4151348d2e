import { createParser, type EventSourceMessage } from "eventsource-parser";
import { tryParseJson } from "../../../data/json.ts";
import { isContainer, isObject, type JsonObject, own } from "../../../data/values.ts";
import { listAllOfMembers } from "../../../schema/conjunction.ts";
import { collectKinds, listFamily } from "../../../schema/types.ts";
import { isValid } from "../../../schema/validation/validate.ts";
import type { MediaType } from "../../../spec/document.ts";
import type { Schema } from "../../../spec/schema.ts";
import type { HttpResponse } from "../../report/run-report.ts";
import type { JudgedValue } from "./judged-value.ts";

const EVENT_STREAM = /^\s*text\/event-stream/i;
const JSON_LINES =
  /[/+](x-)?(nd-?json|jsonl|json-?lines|json-seq|stream\+json)\s*(;|$)|json\s*;.*stream=watch/i;
const EVENT_FIELDS = ["event", "data", "id", "retry"];
const RECORD_SEPARATOR = "\x1e";

export const isStream = (type: string): boolean => EVENT_STREAM.test(type) || JSON_LINES.test(type);

type ItemSchema = Pick<JudgedValue, "schema" | "slot">;

/** The whole items of a stream, where the document says what an item is. */
export function listStreamItems(
  response: HttpResponse,
  type: string,
  media: MediaType,
): JudgedValue[] {
  const item = findItemSchema(media);
  if (item === undefined) {
    return [];
  }
  const text = response.body.replace(/^\uFEFF/, "");
  if (EVENT_STREAM.test(type)) {
    return parseEvents(text).flatMap((event, i) => judgeEvent(event, `Event ${i + 1}`, item));
  }
  // Where the schema is that of a list, a line that is a list may be meant by it.
  const whole = { schema: media.schema, slot: `${media.pointer}/schema` };
  const mayBeWhole = media.readItemSchema?.() === undefined;
  return splitRecords(text, response.truncated).map((record, i) => {
    const value = tryParseJson(record);
    return {
      ...(mayBeWhole && Array.isArray(value) ? whole : item),
      label: `Item ${i + 1}`,
      value,
    };
  });
}

/**
 * Before `itemSchema`, documents described a stream as a list of its items, as one item, or as a
 * string, which says nothing.
 */
function findItemSchema(media: MediaType): ItemSchema | undefined {
  const { schema, pointer } = media;
  const written = media.readItemSchema?.();
  if (written !== undefined) {
    return { schema: written, slot: `${pointer}/itemSchema` };
  }
  const list = listAllOfMembers(schema).find(({ items }) => items);
  const item = list?.items
    ? { schema: list.items, slot: `${list.$pointer}/items` }
    : { schema, slot: `${pointer}/schema` };
  return collectKinds(item.schema).has("object") ? item : undefined;
}

function splitRecords(text: string, isCut: boolean): string[] {
  const isOneDocument = !isCut && tryParseJson(text) !== undefined;
  const separator = text.startsWith(RECORD_SEPARATOR) ? RECORD_SEPARATOR : "\n";
  const records = isOneDocument ? [text] : text.split(separator);
  return records.slice(0, isCut ? -1 : undefined).filter((record) => record.trim() !== "");
}

/** An event that was cut is not among them, as it lacks its empty line. */
function parseEvents(text: string): EventSourceMessage[] {
  const events: EventSourceMessage[] = [];
  createParser({ onEvent: (event) => events.push(event) }).feed(text);
  return events.filter(({ data }) => data !== "");
}

function judgeEvent(message: EventSourceMessage, label: string, item: ItemSchema): JudgedValue[] {
  const data = tryParseJson(message.data);
  const family = listFamily(item.schema);
  const names = family.flatMap(({ properties = {} }) => Object.keys(properties));
  const describesEvent =
    names.every((name) => EVENT_FIELDS.includes(name)) &&
    (names.includes("data") || item.slot.endsWith("/itemSchema"));
  if (!describesEvent) {
    // One schema for the data is not meant for a `ping`, nor for a mark such as `[DONE]`.
    const isMeant = (message.event ?? "message") === "message" && isContainer(data);
    return isMeant ? [{ ...item, label: `The data of ${label.toLowerCase()}`, value: data }] : [];
  }

  const readings = listReadings(message, data, family);
  const value = readings.find((reading) => isValid(item.schema, reading));
  // The schema may be that of data which happens to have a property `data` itself.
  if (value === undefined && isObject(data) && "data" in data && isValid(item.schema, data)) {
    return [];
  }
  const content = value && typeof value.data === "string" && findContentSchema(item.schema, value);
  return content && (data !== undefined || /^\s*\{/.test(message.data))
    ? [{ ...content, label: `The data of ${label.toLowerCase()}`, value: data }]
    : [{ ...item, label, value: value ?? readings[0] }];
}

/** The event as an object, the likeliest way first. Many documents describe its data as parsed. */
function listReadings(
  { event, id, data: text }: EventSourceMessage,
  data: unknown,
  family: readonly Schema[],
): JsonObject[] {
  const fields = { ...(event !== undefined && { event }), ...(id !== undefined && { id }) };
  const wantsText = family
    .flatMap(({ properties }) => own(properties, "data") ?? [])
    .every((schema) => !collectKinds(schema).has("object") && !collectKinds(schema).has("array"));
  const values = data === undefined ? [text] : [text, data];
  return (wantsText ? values : values.toReversed()).flatMap((value) => [
    { ...fields, data: value },
    { event: "message", ...fields, data: value },
  ]);
}

/** The `contentSchema` of the event's data, in the schema itself or in the one branch that fits. */
function findContentSchema(schema: Schema, event: JsonObject): ItemSchema | undefined {
  const members = listAllOfMembers(schema);
  const fitting = members
    .flatMap(({ anyOf = [], oneOf = [] }) => [...anyOf, ...oneOf])
    .filter((branch) => isValid(branch, event));
  const holder = [...(fitting.length === 1 ? fitting.flatMap(listAllOfMembers) : []), ...members]
    .flatMap(({ properties }) => own(properties, "data") ?? [])
    .flatMap(listAllOfMembers)
    .find(({ contentSchema }) => contentSchema !== undefined);
  return (
    holder?.contentSchema && {
      schema: holder.contentSchema,
      slot: `${holder.$pointer}/contentSchema`,
    }
  );
}
