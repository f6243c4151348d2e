import { getOrPut } from "../../../data/collections.ts";
import { parseJson } from "../../../data/json.ts";
import { toText } from "../../../http/text.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import type { Scalar } from "../../../resources/records.ts";
import { convertForSchema } from "../../../resources/requests/field-values.ts";
import { listStepVariables, readJoinedText } from "../../../scenario/fill-step.ts";
import type { ScenarioInput, Step, Variable } from "../../../scenario/scenario.ts";
import { admits } from "../../../schema/types.ts";
import { ANY, type Schema } from "../../../spec/schema.ts";
import type { FieldSlot, Part } from "../model.ts";
import { camelCase, splitIntoWords, startingWithLetter } from "../names.ts";
import type { DrawnValue, StandIns } from "../set-up/stand-ins.ts";

export type Taken = Extract<Variable, { kind: "taken" }>;

/** A report is a file that anybody may have edited, so its ids are made fit for code. */
export const nameStep = (id: string): string =>
  camelCase(startingWithLetter(["step", ...splitIntoWords(id.replace(/^step/, ""))], "step"));

export const describeTaken = ({ step, from }: Taken): string => `${step} ${from}`;

/** Gives each variable of one scenario its stand-in, and the slots that the exported code fills. */
export class ScenarioValues {
  /** The names of the fresh values that a creation has carried, without which the test does not go on. */
  readonly madeWith = new Set<string>();
  private readonly drawn = new Map<string, DrawnValue>();
  private readonly takenStandIns = new Map<string, Scalar>();

  constructor(readonly standIns: StandIns) {}

  noteCreation({ inputs }: Step): void {
    for (const variable of Object.values(inputs).flatMap(listStepVariables)) {
      if (variable.kind === "fresh") {
        this.madeWith.add(variable.name);
      }
    }
  }

  readStandIn(variable: Variable, schema: Schema): Scalar {
    if (variable.kind === "fresh") {
      return this.draw(variable, schema).standIn;
    }
    const draw = (): Scalar => this.standIns.values.makeUnlikelyId("id", ANY) ?? 0;
    return convertForSchema(getOrPut(this.takenStandIns, describeTaken(variable), draw), schema);
  }

  /** The parts of an input's text. `findOwnNoun` says which taken values have to be proved own. */
  writeText(
    input: ScenarioInput,
    findOwnNoun: (taken: Taken) => string | undefined = () => undefined,
  ): Part[] {
    if (input.kind === "literal") {
      return [toText(parseJson(input.json))];
    }
    return (input.kind === "joined" ? input.parts : [input]).flatMap((part): readonly Part[] => {
      if (typeof part === "string") {
        return [readJoinedText(part)];
      }
      return part.kind === "fresh" ? this.draw(part, ANY).parts : [toSlot(part, findOwnNoun(part))];
    });
  }

  /** Whether JSON has an input's text without quotes. */
  isNumber(input: ScenarioInput, schema: Schema): boolean {
    if (input.kind === "taken") {
      return !admits(toPlainSchema(schema), "string");
    }
    return input.kind === "fresh"
      ? typeof this.draw(input, schema).standIn !== "string"
      : input.kind === "joined" && input.isNumber === true;
  }

  private draw({ name, format }: Extract<Variable, { kind: "fresh" }>, schema: Schema): DrawnValue {
    return getOrPut(this.drawn, name, () => {
      const draw = (within: Schema) => this.standIns.drawFresh({ kind: "fresh", format }, within);
      const { standIn = "", parts = [] } =
        (format === "text" ? undefined : draw(schema)) ?? draw(ANY) ?? {};
      const named = parts.map((part) =>
        typeof part === "object" && part.kind === "fresh"
          ? { ...part, name, isNumber: false }
          : part,
      );
      return { standIn, parts: named };
    });
  }
}

function toSlot({ step, from, isLastSegment }: Taken, ownNoun: string | undefined): FieldSlot {
  const source = {
    kind: "taken",
    step: nameStep(step),
    from: isLastSegment ? `${from}/` : from,
    ownNoun,
  } as const;
  return { kind: "field", source, names: [], encoding: "text" };
}
