import type { Setting } from "../player.ts";
import type { Bench } from "./bench.ts";
import type { Field } from "./fields.ts";
import type { Sample } from "./sample.ts";
import { writeMany } from "./write-many.ts";
import type { Write } from "./writer.ts";

/** Neither is the order of making or its reverse, and neither is the other's. */
const ORDERS = [
  [1, 2, 0],
  [0, 2, 1],
];

/** A creation that was accepted, and gave an item. */
export type Creation = Write & { readonly sample: Sample };

/** Three items whose fields differ, with as many filled in as the server takes. */
export async function makeTrio(bench: Bench): Promise<Creation[]> {
  const { maker, values } = bench;
  const subject = await bench.findSubject();
  if (subject === undefined || bench.plan.isSecondPath) {
    return [];
  }
  const fields = maker.listFields(subject).filter(({ isState }) => !isState);
  const fill = (chosen: readonly Field[], place: number): Setting[] =>
    chosen.flatMap((field) => {
      const value = values.plain(field.input, ORDERS[fields.indexOf(field) % 2]?.[place] ?? 0);
      return value === undefined ? [] : [{ input: field.input, value }];
    });
  const name = "Make an item with chosen values";
  const tries: Write[] = [];
  const write = (some: readonly Setting[]) => maker.write(some, { name });
  for await (const accepted of writeMany(fill(fields, 0), write, bench.isCostly ? 3 : 10)) {
    if (tries.push(accepted) > 0 && bench.isCostly) {
      break;
    }
  }
  const listTaken = (writes: readonly Write[]): Field[] =>
    fields.filter(({ input }) =>
      writes.some((one) => one.values.some((set) => set.input === input)),
    );
  const trio = tries.length === 1 ? tries.splice(0) : [];
  const choices = [listTaken([...trio, ...tries]), listTaken(tries.slice(0, 1)), []];
  await bench.discard(...tries.map(({ sample }) => sample));
  for (const chosen of choices) {
    await fillUp(trio, () => write(fill(chosen, trio.length)));
  }
  return trio.filter((one): one is Creation => one.sample !== undefined);
}

async function fillUp(trio: Write[], make: () => Promise<Write | undefined>): Promise<void> {
  while (trio.length < 3) {
    const made = await make();
    if (!made?.isAccepted) {
      return;
    }
    trio.push(made);
  }
}
