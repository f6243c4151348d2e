import { describeRoute } from "../../../model/test-case.ts";
import { NO_ACCESS } from "../../../policy/statuses.ts";
import { listInOrder, listStepVariables } from "../../../scenario/fill-step.ts";
import { readSavedReport, type SavedFinding } from "../../../scenario/saved-findings.ts";
import type { ScenarioInput, Step } from "../../../scenario/scenario.ts";
import type { Operation } from "../../../spec/document.ts";
import { ANY } from "../../../spec/schema.ts";
import type { KnownFindings } from "../known-findings.ts";
import type { Part, StatusPattern } from "../model.ts";
import type { OperationPlanner } from "../set-up/operation-planner.ts";
import { planMadeKind } from "../set-up/plan-kind.ts";
import { StandIns } from "../set-up/stand-ins.ts";
import { StepBinder } from "./bind-step.ts";
import type { ExportedFinding, ExportedStep, Mending } from "./model.ts";
import { nameStep, ScenarioValues } from "./scenario-values.ts";

/** Why a finding gets a test that is skipped. */
class Unprintable extends Error {}

/** Prints the scenario of each finding in a report as a test, which passes once it is mended. */
export function exportFindings(
  path: string,
  operations: OperationPlanner,
  known: KnownFindings,
): ExportedFinding[] {
  return readSavedReport(path).findings.map((finding) => {
    const { title, fingerprint } = finding;
    try {
      const printer = new ScenarioPrinter(finding, operations);
      return { title, fingerprint, ...printer.print(), known: known.findForFinding(finding) };
    } catch (thrown) {
      if (thrown instanceof Unprintable) {
        return { title, fingerprint, steps: [], mending: {}, skipReason: thrown.message };
      }
      throw thrown;
    }
  });
}

class ScenarioPrinter {
  private readonly values: ScenarioValues;
  private readonly sent = new Set<string>();
  private readonly makers = new Set<string>();

  constructor(
    private readonly finding: SavedFinding,
    private readonly operations: OperationPlanner,
  ) {
    this.values = new ScenarioValues(
      StandIns.create(operations.context.settings.patternGeneration),
    );
  }

  print(): Pick<ExportedFinding, "steps" | "mending"> {
    const ordered = listInOrder(this.finding.scenario);
    const last = ordered.at(-1);
    if (last === undefined) {
      throw new Unprintable("Its scenario has no request.");
    }
    const steps = ordered.map((step) => this.printStep(step, step === last));
    return { steps, mending: this.describeMending(last) };
  }

  private printStep(step: Step, isLast: boolean): ExportedStep {
    const { operations, values } = this;
    const { context } = operations;
    const generated = operations.generate(this.findOperation(step));
    const base =
      generated?.suite.testCases.find(({ name }) => name === step.name) ?? generated?.validCase;
    if (generated === null || base === undefined) {
      throw new Unprintable(`${step.operation} is excluded, or has no valid request.`);
    }
    if (step.caller === "other" && context.identity.other === undefined) {
      throw new Unprintable("It needs a second user. Set run.otherUser, and generate it again.");
    }
    this.requireSources(Object.values(step.inputs));
    const bound = new StepBinder(step, base, generated, values, context).bind(this.makers);
    if (bound.kind === "held-back") {
      throw new Unprintable(`Held back: ${step.operation}, since ${bound.reason}.`);
    }
    const profile = context.catalog.profile(generated.operation);
    const creation = { profile, validCase: generated.validCase ?? base, steps: bound.steps };
    const item =
      step.method === profile.operation.method
        ? planMadeKind(creation, operations, () => undefined)
        : undefined;
    this.sent.add(step.id);
    if (item !== undefined) {
      this.makers.add(step.id);
    }
    const isSetUp = !isLast && this.finding.scenario.setUp.includes(step);
    if (item !== undefined && isSetUp) {
      values.noteCreation(step);
    }
    return { variable: nameStep(step.id), request: bound.request, item, isSetUp };
  }

  /** A 5xx mends nothing, and neither does a 401 for a request with the right credential. */
  private describeMending(last: Step): Mending {
    const { check, fingerprint, scenario } = this.finding;
    const { symptom } = scenario;
    const mayBeLockedOut = last.caller !== undefined || NO_ACCESS.includes(last.expectedStatus);
    const useless: StatusPattern[] = mayBeLockedOut ? ["5xx"] : ["5xx", 401];
    switch (symptom.kind) {
      case "failure":
        return { refuted: useless };
      case "success":
        return { refuted: ["2xx", ...useless] };
      case "status":
        return { refuted: [...new Set([symptom.status, ...useless])] };
      case "content": {
        const write = (input: ScenarioInput): Part[] => this.values.writeText(input);
        this.requireSources([...symptom.shows, ...symptom.lacks]);
        return {
          statuses: ["2xx"],
          content: { shows: symptom.shows.map(write), lacks: symptom.lacks.map(write) },
        };
      }
      case "field":
        this.requireSources([symptom.value]);
        return {
          statuses: ["2xx"],
          field: {
            pointer: symptom.pointer,
            json: this.writeJson(symptom.value),
            isEqual: symptom.isEqual,
          },
        };
      default:
        if (check === "undocumented-status") {
          return { statuses: listDocumentedStatuses(this.findOperation(last)), refuted: useless };
        }
        throw new Unprintable(
          `Only the check ${check} can judge the answer. Give the report and ${fingerprint} to the command replay.`,
        );
    }
  }

  private writeJson(input: ScenarioInput): Part[] {
    if (input.kind === "literal") {
      return [input.json];
    }
    const parts = this.values.writeText(input);
    const [only] = parts;
    if (input.kind === "taken" && typeof only === "object" && only.kind === "field") {
      return [{ ...only, encoding: "value" }];
    }
    const escaped = parts.map((part) =>
      typeof part === "string" ? JSON.stringify(part).slice(1, -1) : part,
    );
    return this.values.isNumber(input, ANY) ? parts : ['"', ...escaped, '"'];
  }

  private findOperation({ operation: route }: Step): Operation {
    const operation = this.operations.context.document.operations.find(
      (one) => describeRoute(one) === route,
    );
    if (operation === undefined) {
      throw new Unprintable(`${route} is no longer in the document.`);
    }
    return operation;
  }

  private requireSources(inputs: readonly ScenarioInput[]): void {
    if (
      inputs
        .flatMap(listStepVariables)
        .some((one) => one.kind === "taken" && !this.sent.has(one.step))
    ) {
      throw new Unprintable("Its scenario takes a value from a request that has not been sent.");
    }
  }
}

function listDocumentedStatuses({ statuses }: Operation): StatusPattern[] {
  return statuses.flatMap((status): StatusPattern[] => {
    const written = status.toLowerCase();
    if (written === "default") {
      return ["2xx", "3xx", "4xx"];
    }
    return /^[2-5]xx$/.test(written)
      ? [written as StatusPattern]
      : [Number(written)].filter(Boolean);
  });
}
