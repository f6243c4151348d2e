import type { Setting } from "../player.ts";
import type { Bench } from "./bench.ts";
import type { Field } from "./fields.ts";
import type { Sample } from "./sample.ts";
import { mentions, writeMany } from "./write-many.ts";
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
  const taken = listTaken([...trio, ...tries]);
  await bench.discard(...tries.map(({ sample }) => sample));
  while (trio.length < 3) {
    const made = await writeMost(fill(taken, trio.length), taken, write);
    if (made === undefined) {
      break;
    }
    trio.push(made);
  }
  return trio.filter((one): one is Creation => one.sample !== undefined);
}

/** After a refusal it leaves out what that names, then the choices, which may have rules, and then all. */
async function writeMost(
  values: readonly Setting[],
  fields: readonly Field[],
  write: (values: readonly Setting[]) => Promise<Write | undefined>,
): Promise<Write | undefined> {
  const isFree = ({ input }: Setting): boolean =>
    fields.some((one) => one.input === input && ["text", "number"].includes(one.kind));
  let sent = values;
  let made = await write(sent);
  const refusal = made?.exchange.response?.body ?? "";
  for (const keeps of [
    ({ input }: Setting) => !mentions(refusal, input.name),
    isFree,
    () => false,
  ]) {
    if (!made?.isAccepted && !sent.every(keeps)) {
      sent = sent.filter(keeps);
      made = await write(sent);
    }
  }
  return made?.isAccepted ? made : undefined;
}
