import type { TestCase } from "../../../model/test-case.ts";
import { holdsMark, readField } from "../../../resources/records.ts";
import { isIdentityInput } from "../../../resources/requests/fresh-formats.ts";
import type { Assignment, Input } from "../../../resources/requests/inputs.ts";
import { assign, readInput } from "../../../resources/requests/inputs.ts";
import { normaliseName } from "../../../resources/words.ts";
import type { Operation } from "../../../spec/document.ts";
import type { RunContext } from "../../execute/context.ts";
import type { BoundStep, PreparedRequest } from "../../execute/prepared-request.ts";
import type { Played, Setting } from "../player.ts";
import { hasValidBody, withHolders } from "../valid-body.ts";
import type { Field } from "./fields.ts";
import { listFields } from "./fields.ts";
import type { BenchMove, Sample } from "./sample.ts";
import { unwrapKey } from "./shown-value.ts";

/** A write that was sent, with the values that a check chose. */
export interface Write extends Played {
  readonly values: readonly Setting[];
  /** The item that it changed or made. */
  readonly sample: Sample | undefined;
}

export interface WriteOptions
  extends Pick<BenchMove, "isWrong" | "variation" | "after" | "keySuffix" | "isPlain"> {
  readonly name?: string;
  /** Another path to the item. */
  readonly steps?: readonly BoundStep[];
  /** The item to change. A creation has none. */
  readonly sample?: Sample;
  /** It sends this earlier request again, in place of the valid one. */
  readonly repeats?: TestCase;
}

export interface WriterParts {
  readonly context: RunContext;
  readonly noun: string;
  create(move: Omit<BenchMove, "steps">): Promise<Omit<Write, "values"> | undefined>;
}

/** One operation that makes or changes the items of a bench. */
export class Writer {
  readonly operation: Operation;
  private readonly allFields: readonly Field[];

  constructor(
    /** Its valid request, as the server has accepted it. */
    readonly accepted: PreparedRequest,
    /** The GET that shows what it writes. */
    readonly reader: Operation | undefined,
    readonly isCreation: boolean,
    private readonly parts: WriterParts,
  ) {
    this.operation = accepted.profile.operation;
    this.allFields = listFields(accepted, parts.context);
  }

  /** The same text for one field in each operation that writes it. */
  identify({ key }: Input): string {
    return `${this.reader?.path} ${unwrapKey(key, this.parts.noun).map(normaliseName).join("/")}`;
  }

  /** A change leaves out those that could rename the item. */
  listFields(sample: Sample): Field[] {
    return this.allFields.filter(({ input }) => this.isCreation || !this.mayBeKey(input, sample));
  }

  mayBeKey(input: Input, { item, key }: Sample): boolean {
    const { fresh } = this.parts.context;
    const marks = fresh.listMarks(key);
    const stored = readField(item.record, `/${input.name}`);
    if (stored === undefined) {
      return marks.length > 0 && isIdentityInput(input) && typeof key === "string";
    }
    return holdsMark(stored, marks) || (stored === key && isIdentityInput(input));
  }

  async write(values: readonly Setting[], options: WriteOptions = {}): Promise<Write | undefined> {
    const { sample, repeats, name = "Write with chosen values", ...rest } = options;
    const edit = (prepared: PreparedRequest): TestCase | undefined => {
      const base = repeats
        ? { ...prepared.template.validCase, body: repeats.body }
        : withHolders(
            this.chooseBase(prepared, values, sample),
            values,
            this.operation,
            this.parts.context,
          );
      const { operation } = this;
      const mustBeValid = !options.isWrong && hasValidBody(prepared.template.validCase, operation);
      return mustBeValid && !hasValidBody(assign(base, values), operation) ? undefined : base;
    };
    const move = { operation: this.operation, name, values, edit, ...rest };
    const played = sample ? await sample.ask(move) : await this.parts.create(move);
    return played && { sample, ...played, values };
  }

  /** A change keeps the item's key, and a PATCH names no more than it must. */
  private chooseBase(
    { template, assignments }: PreparedRequest,
    values: readonly Assignment[],
    sample: Sample | undefined,
  ): TestCase {
    if (sample === undefined) {
      return template.validCase;
    }
    const keys = assignments.flatMap(({ input, binding }) => {
      const stored = readField(sample.item.record, `/${input.name}`);
      const isName = binding?.source.kind === "fresh" && this.mayBeKey(input, sample);
      return isName ? [{ input, value: stored ?? sample.key }] : [];
    });
    let base = assign(template.validCase, keys);
    const isDemanded = ({ key }: Input): boolean =>
      assignments.some(({ input, binding }) => input.key === key && binding?.wasDemanded);
    const mayShrink =
      this.operation.method === "PATCH" && values.some(({ input }) => input.kind === "field");
    for (const { input } of mayShrink ? this.allFields : []) {
      const smaller = assign(base, [{ input, value: undefined }]);
      const isNeedless = readInput(base, input) !== undefined && !isDemanded(input);
      base = isNeedless && hasValidBody(assign(smaller, values), this.operation) ? smaller : base;
    }
    return base;
  }
}
