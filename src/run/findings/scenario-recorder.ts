import type { FreshFormat } from "../../config/resource-settings.ts";
import { getOrPut, groupBy } from "../../data/collections.ts";
import { parseJson, stringifyJson } from "../../data/json.ts";
import { childPointer, pointerSteps, valueUnder } from "../../data/pointer.ts";
import { asList, isContainer, mapValues } from "../../data/values.ts";
import { withCredentials } from "../../http/credentials.ts";
import type { TestCase } from "../../model/test-case.ts";
import { describeRoute } from "../../model/test-case.ts";
import { readBody } from "../../policy/input-roles.ts";
import { guessKeyFields } from "../../resources/inference/key-fields.ts";
import type { Scalar } from "../../resources/records.ts";
import { isScalar, readFieldName } from "../../resources/records.ts";
import type { Input } from "../../resources/requests/inputs.ts";
import { toInputTree } from "../../scenario/fill-step.ts";
import type { ScenarioInput, Step, Variable } from "../../scenario/scenario.ts";
import type { Engine } from "../engine.ts";
import type { Item, PreparedRequest, SentRequest } from "../execute/prepared-request.ts";
import { listNamedSteps, withLineage } from "../execute/prepared-request.ts";
import { findPlace } from "./find-place.ts";

const MOST_SHOWN_ITEMS = 3;

/** A value of the run, and the variable that stands for it in a scenario. */
interface Substitute {
  readonly text: string;
  readonly variable: Variable;
}

/** Turns requests that were sent into a scenario, which holds no id or fresh value of this run. */
export class ScenarioRecorder {
  readonly setUp: Step[] = [];
  readonly steps: Step[] = [];
  /** The request that each step was recorded from, by the step's id. */
  readonly requests = new Map<string, SentRequest>();
  private readonly ids = new Map<TestCase, string>();
  private readonly freshNames = new Map<string, string>();

  constructor(private readonly engine: Engine) {}

  /** Adds a request after all that it needs. `answer` may show items that it depends on too. */
  add(sent: SentRequest, list: Step[] = this.steps, answer = ""): string {
    const known = this.ids.get(sent.testCase);
    if (known !== undefined) {
      return known;
    }
    const { prepared } = sent;
    for (const { item } of listNamedSteps(prepared)) {
      this.addOrigin(item);
    }
    if (prepared.before !== undefined) {
      this.add(prepared.before, this.setUp);
    }
    for (const item of this.listShownItems(answer, prepared)) {
      this.addOrigin(item);
    }
    const inputs = this.describeInputs(sent);
    const id = `step${this.ids.size + 1}`;
    const {
      method,
      name,
      expectedStatusCode: expectedStatus,
      requestBodyMediaType: mediaType,
      body,
    } = sent.testCase;
    const isBodyText = typeof body === "string" && isContainer(readBody(sent.testCase));
    const operation = describeRoute(prepared.profile.operation);
    this.ids.set(sent.testCase, id);
    this.requests.set(id, sent);
    list.push({
      id,
      operation,
      method,
      name,
      expectedStatus,
      caller: sent.caller,
      mediaType,
      ...(isBodyText && { isBodyText }),
      ...(sent.waitSeconds !== undefined && { waitSeconds: sent.waitSeconds }),
      inputs,
    });
    return id;
  }

  /** A value as a scenario has it, with variables for the fresh values in it. */
  describeValue(value: unknown, substitutes: readonly Substitute[] = []): ScenarioInput {
    const { fresh, client } = this.engine.context;
    const text = String(value);
    const format = fresh.isUnlikely(value) ? fresh.findFormat(value) : undefined;
    const exact = substitutes.find((one) => one.text === text)?.variable;
    if (!isScalar(value) || exact !== undefined || format !== undefined) {
      return (
        exact ??
        (format ? this.toFresh(text, format) : { kind: "literal", json: stringifyJson(value) })
      );
    }
    // A wrong id is built on a real one, as `17.25` is on `17`.
    const start = substitutes.find(
      (one) => text.startsWith(one.text) && !fresh.isUnlikely(one.text),
    );
    const parts = this.splitAtMarks(
      start ? [start.variable, text.slice(start.text.length)] : [client.secrets.hide(text)],
    );
    const [only] = parts;
    if (parts.length === 1 && only !== undefined) {
      return typeof only === "string"
        ? { kind: "literal", json: stringifyJson(typeof value === "string" ? only : value) }
        : only;
    }
    const escaped = parts.map((part) =>
      typeof part === "string" ? JSON.stringify(part).slice(1, -1) : part,
    );
    return { kind: "joined", parts: escaped, ...(typeof value !== "string" && { isNumber: true }) };
  }

  private splitAtMarks(parts: readonly (string | Variable)[]): (string | Variable)[] {
    const { fresh, unmarked } = this.engine.context;
    const texts = parts.filter((part) => typeof part === "string");
    const splitAt = (mark: string) => (part: string | Variable) =>
      typeof part === "string"
        ? part
            .split(mark)
            .flatMap((piece, index) => (index ? [this.toFresh(mark, "text"), piece] : [piece]))
        : [part];
    return [...fresh.listMarks(texts), ...unmarked.listMarks(texts)]
      .reduce((split, mark) => split.flatMap(splitAt(mark)), parts)
      .filter((part) => part !== "");
  }

  private toFresh(text: string, format: FreshFormat): Variable {
    return {
      kind: "fresh",
      name: getOrPut(this.freshNames, text.toLowerCase(), () => `fresh${this.freshNames.size + 1}`),
      format,
    };
  }

  private addOrigin(item: Item | undefined): void {
    const [source] = item?.sources ?? [];
    if (item !== undefined && source !== undefined) {
      this.add(source, this.setUp, item.kind === "find" ? stringifyJson(item.record) : "");
    }
  }

  /** What an answer says of a list or a parent may depend on the members that the run has made. */
  private listShownItems(answer: string, prepared: PreparedRequest): Item[] {
    const { context, effects } = this.engine;
    const marks = new Set(answer === "" ? [] : context.fresh.listMarks(answer));
    const named = withLineage(listNamedSteps(prepared)).map(({ item }) => item?.id);
    const shown =
      marks.size === 0
        ? []
        : context.holdings.listItems().filter((one) => one.marks.some((mark) => marks.has(mark)));
    const items = shown.flatMap(({ item }) =>
      named.includes(item) ? [] : (effects.items.get(item) ?? []),
    );
    const isUsable = ({ sources: [source] }: Item): boolean =>
      source !== undefined && source.prepared !== prepared;
    return [...groupBy(items.filter(isUsable), ({ resource }) => resource.id).values()]
      .flatMap(([first]) => first ?? [])
      .slice(0, MOST_SHOWN_ITEMS);
  }

  private describeInputs({ testCase, prepared }: SentRequest): Step["inputs"] {
    const bare = withCredentials(testCase, prepared.profile.operation, []);
    const body = isContainer(readBody(testCase)) ? readBody(testCase) : testCase.body;
    const variables: [string, ScenarioInput][] = [];
    const visit = (value: unknown, pointer: string): unknown => {
      if (isContainer(value)) {
        const visitMember = (member: unknown, key: string | number): unknown =>
          visit(member, childPointer(pointer, key));
        return Array.isArray(value) ? value.map(visitMember) : mapValues(value, visitMember);
      }
      const input = this.describeValue(value, this.listSubstitutes(prepared, pointer));
      if (input.kind === "literal") {
        return parseJson(input.json);
      }
      variables.push([pointer.slice(1), input]);
      return null;
    };
    const literals = Object.entries(toInputTree(bare, body)).flatMap(
      ([name, value]): [string, ScenarioInput][] => {
        const json = stringifyJson(visit(value ?? null, `/${name}`));
        return json === "null" || (json === "{}" && name !== "body")
          ? []
          : [[name, { kind: "literal", json }]];
      },
    );
    return Object.fromEntries([...literals, ...variables]);
  }

  /** The ids that the request's set-up gave for one place. */
  private listSubstitutes(
    { assignments, taken = [] }: PreparedRequest,
    pointer: string,
  ): Substitute[] {
    const origin = taken.find(({ input }) =>
      `${pointer}/`.startsWith(`${toPlace(input)}/`),
    )?.origin;
    if (origin !== undefined) {
      const { value: text, source, from, parameter } = origin;
      return [
        { text, variable: { kind: "taken", step: this.add(source, this.setUp), from, parameter } },
      ];
    }
    return assignments.flatMap(({ input, value, step, binding }) => {
      const place = toPlace(input);
      if (step?.item === undefined || !`${pointer}/`.startsWith(`${place}/`)) {
        return [];
      }
      const inner =
        valueUnder(value, pointerSteps(pointer.slice(place.length))) ?? asList(value)[0];
      const names = [
        readFieldName(pointer),
        // An id and a number may agree on a new server, and differ on the next.
        ...(binding?.source.kind === "resource"
          ? binding.source.fields
          : (guessKeyFields([input.name], step.resource.noun)[0] ?? [])),
        "id",
      ];
      const variable = isScalar(inner) ? this.locate(inner, step.item, names) : undefined;
      return variable ? [{ text: String(inner), variable }] : [];
    });
  }

  /** Where an answer had a value. Of several such places, the one with the likeliest name counts. */
  private locate(value: Scalar, item: Item, names: readonly string[]): Variable | undefined {
    const { fresh } = this.engine.context;
    if (fresh.listMarks(value)[0] === String(value)) {
      return undefined;
    }
    const isETag = item.record.etag === value || /^(W\/)?"/.test(String(value));
    for (const source of isETag ? item.sources.toReversed() : item.sources) {
      const place = findPlace(value, source, item, names);
      if (place !== undefined) {
        return { kind: "taken", step: this.add(source, this.setUp), ...place };
      }
    }
    const inherited = item.lineage.flatMap((step) =>
      step.item && step.item !== item ? (this.locate(value, step.item, names) ?? []) : [],
    );
    return inherited[0];
  }
}

function toPlace(input: Input): string {
  return input.kind === "field"
    ? `/body${input.key}`
    : childPointer(`/${input.parameter.in}`, input.name);
}
