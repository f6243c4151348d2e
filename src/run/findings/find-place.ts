import { childPointer, percentDecode, pointerSteps } from "../../data/pointer.ts";
import { isContainer, isObject } from "../../data/values.ts";
import { headerIn } from "../../http/headers.ts";
import type { Scalar } from "../../resources/records.ts";
import { readFieldName, readIdentity } from "../../resources/records.ts";
import { normaliseName } from "../../resources/words.ts";
import type { Item, ItemSource } from "../execute/prepared-request.ts";

export function findPlace(
  value: Scalar,
  { answer, headers }: ItemSource,
  item: Item,
  names: readonly string[],
): { from: string; isLastSegment?: boolean } | undefined {
  const text = String(value);
  const identity = readIdentity(item.record, item.resource.noun);
  const places: { pointer: string; score: number }[] = [];
  const visit = (part: unknown, pointer: string, isInRecord: boolean): void => {
    if (isContainer(part)) {
      const isRecord = isObject(part) && readIdentity(part, item.resource.noun) === identity;
      for (const [key, member] of Object.entries(part).slice(0, 500)) {
        visit(member, childPointer(pointer, key), isRecord);
      }
    } else if (String(part) === text) {
      const rank = names.findIndex(
        (name) => normaliseName(name) === normaliseName(readFieldName(pointer)),
      );
      places.push({
        pointer,
        score:
          10 * Number(isInRecord) +
          (rank < 0 ? 0 : 5 - rank / names.length) -
          pointerSteps(pointer).length,
      });
    }
  };
  visit(answer, "", false);
  const best = places.sort((a, b) => b.score - a.score)[0];
  const header = headers.find(([, one]) => one === text)?.[0].toLowerCase();
  if (best !== undefined || header !== undefined) {
    return { from: best?.pointer ?? header ?? "" };
  }
  return readLastSegment(headerIn(headers, "location") ?? "") === text
    ? { from: "location", isLastSegment: true }
    : undefined;
}

export function readLastSegment(address: string): string {
  return percentDecode(
    address
      .replace(/[?#].*/s, "")
      .split("/")
      .findLast(Boolean) ?? "",
  );
}
