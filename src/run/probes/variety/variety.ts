import { isContainer, isObject, sameValue } from "../../../data/values.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { onlyReads } from "../../../policy/dangers.ts";
import { mayLockItem, namesState, namesWait } from "../../../policy/field-words.ts";
import { toMemberSchema, toPlainSchema } from "../../../resources/plain-schema.ts";
import type { Assignment, Input } from "../../../resources/requests/inputs.ts";
import { assign, findMediaType, readInput } from "../../../resources/requests/inputs.ts";
import { isTopField } from "../../../resources/requests/references.ts";
import { listOpenInputs } from "../../../resources/requests/request-plan.ts";
import { conjoin } from "../../../schema/conjunction.ts";
import { preferredKind } from "../../../schema/derive.ts";
import { merge } from "../../../schema/merge.ts";
import type { MediaType } from "../../../spec/document.ts";
import { classifyMediaType } from "../../../spec/media-types.ts";
import type { Schema } from "../../../spec/schema.ts";
import { ANY } from "../../../spec/schema.ts";
import type { RunContext } from "../../execute/context.ts";
import type { PreparedRequest } from "../../execute/prepared-request.ts";
import { isProvedValid } from "../bench/field-values.ts";
import type { ProbeValues } from "../probe-values.ts";
import { hasValidBody, withHolders } from "../valid-body.ts";
import type { Choice } from "./edges.ts";
import { listEdges } from "./edges.ts";

const MOST_INPUTS = 60;
const MOST_BRANCHES = 4;
const CONDITION = /^if-(none-)?match$/i;
/** A removal that may get one of these may be forbidden by a state that the item cannot leave. */
const RESISTS_REMOVAL = ["409", "423"];

/** For an object that takes any keys. */
const EVERY_TYPE = {
  text: "a",
  number: 1.5,
  flag: true,
  list: [1],
  nested: { text: "a", none: null },
};

/** A valid request that has another kind of body than the usual one. */
export interface OtherBody {
  readonly description: string;
  readonly testCase: TestCase;
}

/** The valid requests of one operation, beside the one that the server has accepted. */
export class Variety {
  constructor(
    private readonly accepted: PreparedRequest,
    private readonly values: ProbeValues,
    private readonly context: RunContext,
  ) {}

  /** What an accepted request does to the server, and so what it costs. */
  get effect(): "read" | "change" | "creation" | "costly creation" {
    const { profile } = this.accepted;
    if (onlyReads(profile) || profile.makes === undefined) {
      return onlyReads(profile) ? "read" : "change";
    }
    return this.context.catalog.isTenant(profile.makes) ? "costly creation" : "creation";
  }

  /** Without ids, what the user has given, and what may hold an answer up or lock an item. */
  listInputs(): Input[] {
    const { template, profile } = this.accepted;
    const isVaried = (input: Input): boolean =>
      !(input.kind === "parameter" && input.parameter.in === "cookie") &&
      !this.values.isBound(input) &&
      !namesWait(input.name) &&
      toPlainSchema(toMemberSchema(input.schema)).format !== "binary" &&
      (this.effect === "read" || !(this.mayKeepItem(input) || isOpaque(input)));
    return listOpenInputs(template.validCase, profile, this.context)
      .filter(isVaried)
      .slice(0, MOST_INPUTS);
  }

  /** Whether any valid value will do, as it would not for an id or a header. */
  isPlain(input: Input): boolean {
    return (
      !this.values.isReference(input) && (input.kind === "field" || input.parameter.in === "query")
    );
  }

  /** The members of an `enum` and the values at the bounds. */
  listEdges(input: Input): Choice[] {
    const isOpen =
      !this.values.isReference(input) || toPlainSchema(toMemberSchema(input.schema)).enum;
    const edges = isOpen ? listEdges(input, this.effect === "read", this.values) : [];
    return edges.filter(({ value }) => isProvedValid(input.schema, value));
  }

  /** An ordinary value where the request has none, both booleans, and a value of each branch. */
  listOrdinary(input: Input): Choice[] {
    const present = readInput(this.accepted.template.validCase, input);
    const values = this.propose(input, present).filter(
      (value, index, all) =>
        value !== undefined &&
        !sameValue(value, present) &&
        all.findIndex((one) => sameValue(one, value)) === index &&
        (value !== null || input.kind === "field") &&
        isProvedValid(input.schema, value),
    );
    return values.map((value) => ({ input, value }));
  }

  /** The other media types, and the other branches of the whole body. */
  listBodies(): OtherBody[] {
    const { validCase, operation } = this.accepted.template;
    const usual = findMediaType(validCase, operation);
    const isStructured = ({ name }: MediaType): boolean =>
      !name.includes("*") && ["json", "form", "multipart"].includes(classifyMediaType(name));
    const others = (operation.requestBody?.content ?? []).filter(
      (one) => one !== usual && isStructured(one),
    );
    const filled = this.build(
      this.listInputs().flatMap((input) =>
        this.listOrdinary(input).filter(({ value }) => isObject(value) && "nested" in value),
      ),
    );
    const usualBody = filled?.body ?? validCase.body;
    const bodies = [
      ...others.map(({ name, schema }) => ({
        description: `a body of the type ${name}`,
        testCase: this.withBody(
          name,
          isProvedValid(schema, usualBody) ? usualBody : this.values.findValidValue(schema),
        ),
      })),
      ...listBranches(usual?.schema ?? ANY).flatMap((schema, index) =>
        isProvedValid(schema, validCase.body)
          ? []
          : {
              description: `a body of branch ${index + 1}`,
              testCase: this.withBody(
                validCase.requestBodyMediaType,
                this.values.findValidValue(schema),
              ),
            },
      ),
    ];
    // Without a fresh value, the run could not tell what the request has made.
    const hasMark = ({ body }: TestCase): boolean => this.context.fresh.listMarks(body).length > 0;
    const needsMark = this.effect.endsWith("creation") && hasMark(validCase);
    return bodies.filter(
      ({ testCase }) =>
        isContainer(testCase.body) &&
        hasValidBody(testCase, operation) &&
        (!needsMark || hasMark(testCase)),
    );
  }

  /** Nothing unless the body is proved valid with these values. */
  build(choices: readonly Assignment[]): TestCase | undefined {
    const { validCase, operation } = this.accepted.template;
    const testCase = assign(withHolders(validCase, choices, operation, this.context), choices);
    const keepsBody = choices.every(({ input }) => input.kind === "parameter");
    return keepsBody || hasValidBody(testCase, operation) ? testCase : undefined;
  }

  private propose(input: Input, present: unknown): unknown[] {
    const { type, enum: members, additionalProperties } = toPlainSchema(input.schema);
    if (type === "boolean") {
      return [true, false];
    }
    // Most other headers change who asks, and are no input to the operation itself.
    if (input.kind === "parameter" && input.parameter.in === "header") {
      return CONDITION.test(input.name) ? ["*", '"1"'] : [];
    }
    if (members !== undefined || (this.effect !== "read" && this.values.isReference(input))) {
      return [];
    }
    const branches = listBranches(input.schema).filter((one) => preferredKind(one) !== "null");
    const usual = present ?? this.values.chooseValue(input);
    return [
      usual,
      additionalProperties && input.kind === "field" && isObject(usual)
        ? { ...usual, ...EVERY_TYPE }
        : undefined,
      ...branches.slice(1).map((schema) => this.values.chooseValue({ ...input, schema })),
    ];
  }

  /** The fresh values and the ids of the usual body go wherever the new one has their fields. */
  private withBody(requestBodyMediaType: string | null, body: unknown): TestCase {
    const testCase = { ...this.accepted.template.validCase, requestBodyMediaType, body };
    return assign(
      testCase,
      this.accepted.assignments.filter(
        ({ input, value }) => !isObject(value) && readInput(testCase, input) !== undefined,
      ),
    );
  }

  private mayKeepItem({ name }: Input): boolean {
    const { profile, steps } = this.accepted;
    const resource = profile.makes ?? steps.at(-1)?.resource;
    const mayResist = resource?.remove?.statuses.some((status) => RESISTS_REMOVAL.includes(status));
    return mayLockItem(name) || (mayResist === true && namesState(name));
  }
}

/** A nested field of no type is a payload, which a server may store apart, where no clean-up finds it. */
function isOpaque(input: Input): boolean {
  const { type, properties, enum: members } = toPlainSchema(input.schema);
  return input.kind === "field" && !isTopField(input) && !(type ?? properties ?? members);
}

function listBranches(schema: Schema): Schema[] {
  const { $whole, $unions } = merge(schema);
  return ($unions[0] ?? []).slice(0, MOST_BRANCHES).map((branch) => conjoin($whole, branch));
}
