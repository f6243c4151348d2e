import { getOrPut, sortedBy } from "../../data/collections.ts";
import type { JsonObject } from "../../data/values.ts";
import { isContainer, isObject } from "../../data/values.ts";
import { onlyReads } from "../../policy/dangers.ts";
import { toAnswerResource } from "../../resources/inference/apply-links.ts";
import type { OperationProfile, PathStep, Recipe } from "../../resources/model.ts";
import { toMemberSchema } from "../../resources/plain-schema.ts";
import type { Scalar } from "../../resources/records.ts";
import { listAllFields, readFieldName, readRecords } from "../../resources/records.ts";
import type { ValueSource } from "../../resources/requests/binding.ts";
import { convertForSchema } from "../../resources/requests/field-values.ts";
import { ANY_MARK } from "../../resources/requests/fresh-values.ts";
import type { Input } from "../../resources/requests/inputs.ts";
import {
  countSharedWords,
  normaliseName,
  splitIdentifier,
  splitWords,
} from "../../resources/words.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Operation } from "../../spec/document.ts";
import type { Schema } from "../../spec/schema.ts";
import { noteFoundKeys } from "../evidence/surveyor.ts";
import type { RunContext } from "../execute/context.ts";
import type { Attempt, BoundStep } from "../execute/prepared-request.ts";
import { readResponse } from "../execute/prepared-request.ts";
import { readLastingAnswer, readValueHeaders, shorten } from "../execute/read-answer.ts";

const MOST_PROPOSALS = 4;
const FEWEST_LIKE_FIELDS = 3;
const SHARE_OF_LIKE_FIELDS = 0.8;

/** The start of an answer that a read gave. */
interface Sample {
  readonly profile: OperationProfile;
  readonly answer: unknown;
  readonly ofHeaders: JsonObject;
}

/** A place in some read's answer that may hold the value for an input. */
interface Lead {
  readonly profile: OperationProfile;
  readonly pointer: string;
  readonly value: Scalar;
  readonly score: number;
}

/**
 * Keeps what each read has answered, at any depth. Where no recipe gives a value, a field with a
 * like name and a fitting value becomes one.
 */
export class SeenValues {
  /** Guesses wait until all the reads have had their turn, so that chance does not choose them. */
  isReady = false;
  private readonly samples = new Map<Operation, Sample>();
  private readonly proposals = new Map<string, Recipe[]>();

  constructor(private readonly context: RunContext) {}

  note(attempt: Attempt): void {
    const { profile } = attempt.prepared;
    const response = readResponse(attempt);
    if (response === undefined || !onlyReads(profile) || this.samples.has(profile.operation)) {
      return;
    }
    const { answer, records } = readLastingAnswer(response, "");
    const ofHeaders = readValueHeaders(response.headers);
    if (records.length > 0 || Object.keys(ofHeaders).length > 0) {
      this.samples.set(profile.operation, { profile, answer: shorten(answer), ofHeaders });
    }
    if (attempt.prepared.steps.every(({ standing }) => standing !== "own")) {
      noteFoundKeys(records, toAnswerResource(profile.operation), this.context);
    }
  }

  proposeRecipes({ resource, parameters }: PathStep, before: readonly BoundStep[]): Recipe[] {
    const { tasks, phase } = this.context;
    if (!this.isReady || phase.current === "clean-up") {
      return [];
    }
    const known = before.map((step) => step.resource.id);
    return getOrPut(this.proposals, `${resource.id} ${tasks.round}`, () => {
      const byKey = parameters.map(({ name, schema }) =>
        this.findLeads([name, resource.noun], schema, known, resource.noun),
      );
      const recipes = (byKey.at(-1) ?? []).map(({ profile, pointer }): Recipe => {
        const holders = byKey
          .slice(0, -1)
          .map((leads) => leads.filter((one) => one.profile === profile));
        const fields = [...holders.map((leads) => leads.map((one) => one.pointer)), [pointer]];
        return { kind: "find", operation: profile.operation, isDirect: false, fields };
      });
      return recipes.slice(0, MOST_PROPOSALS);
    });
  }

  /** Sources for an input outside the path, from the reads under the request's own parents. */
  proposeSources(input: Input, steps: readonly BoundStep[]): ValueSource[] {
    const known = steps.map((step) => step.resource.id);
    const leads = this.isReady
      ? this.findLeads([input.name], toMemberSchema(input.schema), known)
      : [];
    return leads
      .slice(0, MOST_PROPOSALS)
      .map(({ profile: { operation, steps: parents }, pointer }) => {
        const recipes: Recipe[] = [{ kind: "find", operation, isDirect: false, fields: [] }];
        const resource = { ...toAnswerResource(operation, parents.at(-1)?.resource), recipes };
        return { kind: "resource", resource, fields: [pointer] };
      });
  }

  /** The records, at any depth of any answer, that have little but fields of these names. */
  listLikeRecords(names: readonly string[]): JsonObject[] {
    const isLike = (record: JsonObject): boolean => {
      const shared = Object.keys(record).filter((key) => names.includes(key)).length;
      return (
        shared >= FEWEST_LIKE_FIELDS && shared >= Object.keys(record).length * SHARE_OF_LIKE_FIELDS
      );
    };
    const samples = sortedBy(this.samples.values(), ({ profile }) => profile.operation.name);
    const values: unknown[] = this.isReady ? samples.map(({ answer }) => answer) : [];
    for (const value of values) {
      values.push(...(isContainer(value) ? Object.values(value).filter(isContainer) : []));
    }
    return values.filter(isObject).filter(isLike);
  }

  /** Values for advice, such as the names in a list. */
  listValues(name: string, schema: Schema): Scalar[] {
    const leads = this.findLeads([name], schema, undefined).filter(
      ({ value }) => !ANY_MARK.test(String(value)),
    );
    return [...new Set(leads.map(({ value }) => value))].slice(0, MOST_PROPOSALS);
  }

  private findLeads(
    wanted: readonly string[],
    schema: Schema,
    known: readonly string[] | undefined,
    noun?: string,
  ): Lead[] {
    const topic = wanted.map((name) => splitIdentifier(name).noun).filter(Boolean);
    const leads = [...this.samples.values()].flatMap(({ profile, answer, ofHeaders }): Lead[] => {
      if (
        known !== undefined &&
        profile.steps.some(({ resource }) => !known.includes(resource.id))
      ) {
        return [];
      }
      const subject =
        profile.route?.tail.slice(-2).join(" ") || profile.steps.at(-1)?.resource.noun;
      const [record = {}] = readRecords(answer, noun ?? toAnswerResource(profile.operation).noun);
      return listAllFields({ ...ofHeaders, ...record }).flatMap(({ pointer, value }) => {
        const name = readFieldName(pointer);
        const isKey = splitIdentifier(name).noun === "" || name === "alias";
        const place = isKey ? `${subject} ${pointer}` : pointer;
        const shared = countSharedWords(topic, place);
        const isExact = wanted.some((one) => normaliseName(one) === normaliseName(name)) && !isKey;
        const extraWords = splitWords(place).length - shared;
        const score =
          4 * Number(isExact) +
          3 * shared +
          countSharedWords(wanted, name) +
          profile.steps.length -
          extraWords / 2;
        const fits =
          isValid(schema, convertForSchema(value, schema)) && /^\S{0,200}$/.test(String(value));
        return fits && (shared > 0 || isExact) ? [{ profile, pointer, value, score }] : [];
      });
    });
    const ranked = sortedBy(leads, ({ profile }) => profile.operation.name).sort(
      (a, b) => b.score - a.score,
    );
    return ranked.filter(
      (lead, index) => ranked.findIndex(({ value }) => value === lead.value) === index,
    );
  }
}
