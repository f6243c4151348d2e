import type { FreshFormat } from "../../config/resource-settings.ts";
import { sameValue } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { onlyReads } from "../../policy/dangers.ts";
import { toMemberSchema, toPlainSchema } from "../../resources/plain-schema.ts";
import type { Scalar } from "../../resources/records.ts";
import { guessFreshFormat } from "../../resources/requests/fresh-formats.ts";
import type { FreshValues } from "../../resources/requests/fresh-values.ts";
import {
  type Assignment,
  assign,
  type Input,
  isSameInput,
  readInput,
} from "../../resources/requests/inputs.ts";
import { findReference, isIdInput } from "../../resources/requests/references.ts";
import type { Schema } from "../../spec/schema.ts";
import type { RunContext } from "../execute/context.ts";
import type { PreparedRequest } from "../execute/prepared-request.ts";
import { isLongKey } from "../journal/owned-item.ts";
import type { InputAdvisor } from "./input-advisor.ts";

/**
 * A value of the request that a check started from, and what takes its place when the probe is
 * sent.
 */
interface Replacement {
  readonly input: Input;
  readonly before: unknown;
  readonly after: unknown;
}

/** A fresh value that a check got for an input which the valid request lacks. */
interface Addition {
  readonly input: Input;
  readonly format: FreshFormat;
  readonly value: Scalar;
}

/**
 * Gives checks values for the inputs of one operation, and gives each probe ids and fresh values of
 * its own.
 */
export class ProbeValues implements InputAdvisor {
  private readonly additions: Addition[] = [];

  constructor(
    private readonly accepted: PreparedRequest,
    private readonly context: RunContext,
  ) {}

  /** Whether the valid request names a real item with it. */
  isBound(input: Input): boolean {
    return this.accepted.assignments.some(
      (one) => one.step !== undefined && isSameInput(one.input, input),
    );
  }

  /** Whether it may name another item, as far as the document tells. */
  isReference(input: Input): boolean {
    if (this.isBound(input) || isIdInput(input)) {
      return true;
    }
    return findReference(input, this.accepted.profile, this.context.catalog) !== undefined;
  }

  /** Whether a value is a fresh one as it was drawn, with nothing added. */
  isFresh(value: unknown): boolean {
    const drawn = [...this.accepted.assignments, ...this.additions].map((one) => one.value);
    return drawn.includes(value) && this.context.fresh.isUnlikely(value);
  }

  findValidValue(schema: Schema): unknown {
    return this.context.values.generate(schema);
  }

  /**
   * An ordinary value for an input that the valid request lacks. In a write, it is nobody's name
   * and turns nothing on.
   */
  chooseValue(input: Input): unknown {
    const generated = this.findValidValue(input.schema);
    if (onlyReads(this.accepted.profile)) {
      return generated;
    }
    const plain = toPlainSchema(input.schema);
    // A flag such as `overwrite` or `is_default` could reach beyond the request's own item.
    if (typeof generated === "boolean") {
      return plain.default ?? false;
    }
    const format = guessFreshFormat(input);
    const value = format && this.context.fresh.make(format, input.schema);
    if (format === undefined || value === undefined) {
      return generated;
    }
    this.additions.push({ input, format, value });
    return value;
  }

  /** Nothing where the input names no item, or allows no id that is unlikely to exist. */
  makeUnknownId(input: Input): Scalar | undefined {
    if (!this.isReference(input)) {
      return undefined;
    }
    return this.context.fresh.makeUnlikelyId(input.name, toMemberSchema(input.schema));
  }

  /**
   * Moves a probe from the accepted request to a newly prepared one, and keeps what the check
   * changed.
   */
  rebase(probe: TestCase, prepared: PreparedRequest): TestCase {
    const { validCase } = this.accepted.template;
    const bound = prepared.assignments.map(({ input, value }) => ({
      input,
      before: readInput(validCase, input),
      after: value,
    }));
    const added = this.additions
      .filter(({ input }) => readInput(probe, input) !== undefined)
      .map(({ input, format, value }) => ({
        input,
        before: value,
        after: this.context.fresh.make(format, input.schema) ?? value,
      }));
    const { fresh } = this.context;
    return assign(
      probe,
      [...bound, ...added].flatMap((one) => replace(probe, one, fresh)),
    );
  }
}

/**
 * An awkward text is the usual one with something added, so the new value goes in where the old one
 * stood.
 */
function replace(
  probe: TestCase,
  { input, before, after }: Replacement,
  fresh: FreshValues,
): Assignment[] {
  const sent = readInput(probe, input);
  if (sent === undefined) {
    return [];
  }
  if (sameValue(sent, before)) {
    return [{ input, value: after }];
  }
  const isTextAround =
    typeof sent === "string" &&
    typeof before === "string" &&
    (fresh.isUnlikely(before) || isLongKey(before)) &&
    sent.includes(before);
  return isTextAround ? [{ input, value: sent.replace(before, () => String(after)) }] : [];
}
