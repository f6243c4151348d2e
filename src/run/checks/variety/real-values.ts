import type { JsonObject } from "../../../data/values.ts";
import { asList, isObject } from "../../../data/values.ts";
import { namesStamp } from "../../../policy/field-words.ts";
import { toMemberSchema, toPlainSchema, wrapForSchema } from "../../../resources/plain-schema.ts";
import { isScalar, readField } from "../../../resources/records.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { toFieldInput, toParameterInput } from "../../../resources/requests/inputs.ts";
import { normaliseName } from "../../../resources/words.ts";
import type { Item } from "../../execute/prepared-request.ts";
import { TOP_SCOPE } from "../../execute/prepared-request.ts";
import { Bench } from "../../probes/bench/bench.ts";
import { findAccepted } from "../../probes/bench/bench-plan.ts";
import { isProvedValid } from "../../probes/bench/field-values.ts";
import type { Sample } from "../../probes/bench/sample.ts";
import { findPointer } from "../../probes/bench/shown-value.ts";
import { listOperationsOfPath } from "../../probes/declared-routes.ts";
import type { Played, Setting } from "../../probes/player.ts";
import { findOwnList } from "../behaviour/own-list.ts";
import { findSortInput } from "../behaviour/sort-keys.ts";
import { nameInput } from "../behaviour/words.ts";
import type { Exchange } from "../exchange.ts";
import { isCrash } from "../support/documented-answer.ts";

const MOST_LIST_REQUESTS = 14;
const MOST_SORTED_WALKS = 4;
const MOST_SORT_FIELDS = 4;
const NAMES_FIELDS = /^(fields|select|only|columns|attributes|properties)$/;
const NAMES_MOMENT = /^(since|before|after|until|to|from)$/;

type Sending = (variation?: Exchange["variation"]) => Promise<Played | undefined>;

/** A crash is a finding if it comes again. */
async function sendAndProve(
  send: Sending,
  description: string,
  inputs: readonly Input[] = [],
): Promise<Played | undefined> {
  const played = await send();
  return isCrash(played?.exchange.response) ? send({ description, inputs }) : played;
}

/** Sends the current ETag in each conditional header of the item's read, its lists and its changes. */
export async function sendRealETags(sample: Sample, bench: Bench): Promise<void> {
  const { reader } = bench.plan;
  const lists = bench.listListers(sample).map(({ operation }) => operation);
  for (const operation of [
    ...asList(reader),
    ...lists,
    ...bench.changers.map((one) => one.operation),
  ]) {
    const writer = bench.changers.find((one) => one.operation === operation);
    for (const parameter of operation.parameters.filter(({ name }) =>
      /^if-(none-)?match$/i.test(name),
    )) {
      const input = toParameterInput(parameter, bench.engine.context.document);
      const read = await sample.read(writer ? writer.reader : operation);
      const [value, source] = [read?.etag, read?.exchange.sent];
      const name = `Valid request with the current ETag in ${parameter.name}`;
      if (value && source && isProvedValid(input.schema, value)) {
        const values = [{ input, value, origin: { value, source, from: "etag" } }];
        await sendAndProve(
          (variation) =>
            writer?.write(values, { sample, name, variation }) ??
            sample.ask({ operation, name, values, variation }),
          parameter.name,
          [input],
        );
      }
    }
  }
}

/** Asks each list for the names and the values that an item really has. */
export async function listWithRealValues(sample: Sample, bench: Bench): Promise<void> {
  const { record } = (await sample.read(bench.plan.reader)) ?? sample.item;
  for (const lister of bench.listListers(sample)) {
    const { operation, inputs, paging } = lister;
    const sort = findSortInput(inputs);
    const settings = inputs
      .filter((input) => !Object.values(paging).includes(input))
      .flatMap((input) =>
        listRealValues(input, record, input === sort)
          .map((value) => ({ input, value: wrapForSchema(value, input.schema) }))
          .filter(({ value }) => isProvedValid(input.schema, value)),
      );
    for (const setting of settings.slice(0, MOST_LIST_REQUESTS)) {
      const move = { operation, name: "List with the values of an own item", values: [setting] };
      await sendAndProve(
        (variation) => sample.ask({ ...move, after: [sample.creation], variation }),
        nameInput(setting.input),
        [setting.input],
      );
    }
    // A cursor has to hold the order of its list too.
    for (const setting of paging.cursor
      ? settings.filter(({ input }) => input === sort).slice(0, MOST_SORTED_WALKS)
      : []) {
      await lister.walk([setting], Math.max(2, lister.sizes[0]));
    }
  }
}

function listRealValues({ name, schema }: Input, record: JsonObject, isSort: boolean): unknown[] {
  const fields = Object.entries(record).filter(([, value]) => isScalar(value));
  const keys = Object.keys(record).slice(0, MOST_SORT_FIELDS);
  const [first] = keys;
  if (first === undefined || toPlainSchema(toMemberSchema(schema)).enum !== undefined) {
    return [];
  }
  if (isSort || NAMES_FIELDS.test(normaliseName(name))) {
    return isSort ? [...keys, `-${first}`] : [first];
  }
  const isMeant = (key: string): boolean =>
    normaliseName(key) === normaliseName(name) ||
    (NAMES_MOMENT.test(normaliseName(name)) && namesStamp(key));
  return fields
    .filter(([key]) => isMeant(key))
    .slice(0, 1)
    .map(([, value]) => value);
}

/** Many clients read an item and send all of it back, and one that syncs sets its time too. */
export async function sendBack(sample: Sample, bench: Bench): Promise<void> {
  const name = "Write what a read has shown";
  for (const writer of [...bench.changers, ...(bench.isCostly ? [] : [bench.maker])]) {
    const { validCase } = writer.accepted.template;
    const { answer } = (isObject(validCase.body) && (await sample.read(writer.reader))) || {};
    if (!isObject(answer) || !isObject(validCase.body)) {
      continue;
    }
    const target = writer.isCreation ? undefined : sample;
    if (target !== undefined) {
      await writer.write([], {
        sample,
        name,
        repeats: { ...validCase, body: { ...validCase.body, ...answer } },
      });
    }
    for (const values of listOtherTimes(answer)) {
      await writer.write(values, { sample: target, name });
    }
  }
}

/** The first count of seconds or milliseconds in an answer, a little earlier and a little later. */
function listOtherTimes(answer: JsonObject): Setting[][] {
  const pointer = findPointer(
    answer,
    (value, at) =>
      Number.isSafeInteger(value) && Number(value) > 1e9 && /modified|updated/i.test(at),
  );
  return pointer === undefined
    ? []
    : [-60, 60_000].map((lead) => [
        { input: toFieldInput(pointer), value: Number(readField(answer, pointer)) + lead },
      ]);
}

/** The valid request that empties a collection meets an empty one. This one fills it first, in a parent of its own. */
export async function emptyCollection({ plan, engine, log }: Bench): Promise<void> {
  const { parents, creation } = plan;
  const parent = parents.at(-1);
  const operation = listOperationsOfPath(
    engine.context.document,
    creation.profile.operation.path,
  ).find(({ method }) => method === "DELETE");
  const accepted =
    creation.profile.effect === "create" ? findAccepted(operation, engine) : undefined;
  if (!accepted || parent?.standing !== "own" || engine.context.catalog.isTenant(parent.resource)) {
    return;
  }
  const lease = new Set<Item>();
  const own = await engine.steps.makeSibling(parents, { ...TOP_SCOPE, lease });
  if (own !== undefined) {
    const bench = Object.assign(new Bench({ ...plan, parents: parents.with(-1, own) }, engine), {
      log,
    });
    const [first] = [await bench.makePlain(), await bench.makePlain(), await bench.makePlain()];
    await (first && bench.toLister(accepted, first).walk([], 1));
  }
  await engine.remover.release(lease);
}

/** The twin has no fresh value of its own, so it needs an own parent, or a read and a list that find it. */
export async function createTwice(sample: Sample, bench: Bench): Promise<void> {
  const { maker, plan } = bench;
  const isInsideOwn = plan.parents.some(({ standing }) => standing === "own");
  if (
    maker.accepted.profile.effect === "create" &&
    (isInsideOwn || (plan.reader && findOwnList(sample, bench)))
  ) {
    const options = {
      repeats: sample.creation.testCase,
      name: "The same creation again",
      after: [sample.creation],
    };
    await sendAndProve(
      (variation) => maker.write([], { ...options, variation }),
      "the same creation twice",
    );
  }
}
