import type { Assignment } from "../../../resources/requests/inputs.ts";
import { normaliseName, splitWords } from "../../../resources/words.ts";
import type { Setting } from "../player.ts";
import type { Write } from "./writer.ts";

/**
 * Writes many values in few requests: all at once, and after a refusal without those that it
 * names, or else in halves. Gives each accepted write before it sends the next.
 */
export async function* writeMany(
  values: readonly Setting[],
  write: (values: readonly Setting[]) => Promise<Write | undefined>,
  mostRequests: number,
): AsyncIterable<Write> {
  const queue = [values.filter(({ value }) => value !== undefined)];
  let requests = 0;
  for (const group of queue) {
    if (requests >= mostRequests) {
      return;
    }
    const sent = group.length > 0 ? await write(group) : undefined;
    requests += Number(sent !== undefined);
    if (sent?.isAccepted) {
      yield sent;
    } else {
      queue.push(
        ...splitRefused(group, sent?.exchange.response?.body ?? "")
          .filter(({ isNamed }) => !isNamed)
          .map(({ part }) => part),
      );
    }
  }
}

/** The values that a refusal names and the others, or else two halves. One value gives nothing. */
export function splitRefused<T extends Assignment>(
  group: readonly T[],
  refusal: string,
): { part: T[]; isNamed: boolean }[] {
  const named = group.filter(({ input }) => mentions(refusal, input.name));
  if (named.length > 0 && named.length < group.length) {
    const others = group.filter((one) => !named.includes(one));
    return [
      ...named.map((one) => ({ part: [one], isNamed: true })),
      { part: others, isNamed: false },
    ];
  }
  const middle = Math.ceil(group.length / 2);
  const halves = group.length > 1 ? [group.slice(0, middle), group.slice(middle)] : [];
  return halves.map((part) => ({ part, isNamed: false }));
}

/** Whether a refusal speaks of an input. The keys of its own JSON, such as `title`, do not count. */
export function mentions(refusal: string, name: string): boolean {
  const keysOfErrors = /"(title|type|name|description|message|status|code|detail|url)"\s*:/g;
  const words = splitWords(refusal.slice(0, 2000).replace(keysOfErrors, ""));
  const { length } = splitWords(name);
  return words.some(
    (_, start) => words.slice(start, start + length).join("") === normaliseName(name),
  );
}
