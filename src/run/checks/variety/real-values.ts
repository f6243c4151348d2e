import type { JsonObject } from "../../../data/values.ts";
import { asList } from "../../../data/values.ts";
import { namesStamp } from "../../../policy/field-words.ts";
import { toMemberSchema, toPlainSchema, wrapForSchema } from "../../../resources/plain-schema.ts";
import { isScalar } from "../../../resources/records.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { toParameterInput } from "../../../resources/requests/inputs.ts";
import { normaliseName } from "../../../resources/words.ts";
import type { Bench } from "../../probes/bench/bench.ts";
import { isProvedValid } from "../../probes/bench/field-values.ts";
import type { Sample } from "../../probes/bench/sample.ts";
import type { Played } from "../../probes/player.ts";
import { findOwnList } from "../behaviour/own-list.ts";
import { findSortInput } from "../behaviour/sort-keys.ts";
import { nameInput } from "../behaviour/words.ts";
import type { Exchange } from "../exchange.ts";
import { isCrash } from "../support/documented-answer.ts";

const MOST_LIST_REQUESTS = 10;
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
  for (const { operation, inputs, paging } of bench.listListers(sample)) {
    const sort = findSortInput(inputs);
    const settings = inputs
      .filter((input) => !Object.values(paging).includes(input))
      .flatMap((input) =>
        listRealValues(input, sample.item.record, input === sort)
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
  }
}

function listRealValues({ name, schema }: Input, record: JsonObject, isSort: boolean): unknown[] {
  const fields = Object.entries(record).filter(([, value]) => isScalar(value));
  const [first] = fields.map(([key]) => key);
  if (first === undefined || toPlainSchema(toMemberSchema(schema)).enum !== undefined) {
    return [];
  }
  if (isSort || NAMES_FIELDS.test(normaliseName(name))) {
    return isSort ? [first, `-${first}`] : [first];
  }
  const isMeant = (key: string): boolean =>
    normaliseName(key) === normaliseName(name) ||
    (NAMES_MOMENT.test(normaliseName(name)) && namesStamp(key));
  return fields
    .filter(([key]) => isMeant(key))
    .slice(0, 1)
    .map(([, value]) => value);
}

/** The twin has no fresh value of its own, so it needs a list or an own parent by which it is found. */
export async function createTwice(sample: Sample, bench: Bench): Promise<void> {
  const { maker, plan } = bench;
  const isInsideOwn = plan.parents.some(({ standing }) => standing === "own");
  if (maker.accepted.profile.effect === "create" && (isInsideOwn || findOwnList(sample, bench))) {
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
