import type { TestGeneratorExecutionOptions } from "../../config/config.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { Generation } from "../../generation/generation.ts";
import { isAboutCredentials } from "../../generation/refusal-statuses.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { ArtifactContext } from "../artifact-generator.ts";
import { listAcceptedStatuses, takes403 } from "./accepted-statuses.ts";
import type { ExportedFinding } from "./findings/model.ts";
import { Identity, logsIn } from "./identity/identity.ts";
import { KnownFindings } from "./known-findings.ts";
import { Marks } from "./marks.ts";
import type { ExportedSuite, ExportedTest, PlannedTest, SharedFunction } from "./model.ts";
import type { ExportOptions } from "./options.ts";
import type { SetUpPlanner } from "./set-up/set-up-planner.ts";
import { listCalledFunctions } from "./uses.ts";

/** What set-up needs besides the document: the config, and the valid request of any operation. */
export interface SetUpSources {
  readonly config: TestGeneratorExecutionOptions;
  readonly generation: Generation;
}

/** Turns cases into tests that run without this tool, in no language yet. */
export class TestExporter {
  private constructor(
    private readonly options: ExportOptions,
    readonly identity: Identity,
    private readonly known: KnownFindings,
    private readonly planner: SetUpPlanner | undefined,
    /** Whether the tests only send and compare, and so need little shared code. */
    readonly isPlain: boolean,
  ) {}

  /** The code that infers resources is loaded only with `setUp`. */
  static async open(
    options: ExportOptions,
    { document, warn }: ArtifactContext,
    { config, generation }: SetUpSources,
  ): Promise<TestExporter> {
    const { run } = config;
    const identity = new Identity(options.headers);
    const sendsAsRun =
      options.customTemplateDir === undefined &&
      (options.compact === true || options.findings !== undefined || logsIn(run));
    if (sendsAsRun) {
      identity.adoptCallers(run, document.operations, warn);
    }
    const known = KnownFindings.read(options.customTemplateDir ? undefined : run.accepted, warn);
    if (!options.setUp && options.findings === undefined) {
      return new TestExporter(options, identity, known, undefined, !sendsAsRun && known.isEmpty);
    }
    const { SetUpPlanner } = await import("./set-up/set-up-planner.ts");
    const planner = SetUpPlanner.open(document, config, generation.open(document), identity);
    return new TestExporter(options, identity, known, planner, false);
  }

  exportSuite(generated: GeneratedSuite): ExportedSuite {
    const { operation, evidenceOf, validCase } = generated;
    const planWithSetUp = this.planner?.planOperation(generated);
    const planTest = planWithSetUp ?? ((testCase) => this.leaveAsGenerated(testCase, generated));
    const valid = validCase && planTest(validCase);
    const hasRealValues = planWithSetUp !== undefined && valid?.missing === undefined;
    const known = this.known.findForCases(generated);
    const tests = generated.suite.testCases.map((testCase): ExportedTest => {
      const planned = planTest(testCase);
      const subject = { testCase, operation, evidence: evidenceOf(testCase) };
      const statuses = this.options.strictStatus
        ? [testCase.expectedStatusCode]
        : listAcceptedStatuses(subject, hasRealValues);
      const finding = known.get(testCase);
      const isAboutAccess = isAboutCredentials(subject);
      // A credential is looked at before all else, but a list that a run found empty stays so.
      const tellsSomething =
        isAboutAccess &&
        listCalledFunctions(planned).every(({ kind }) => kind === "make" || kind === "clean-up");
      const heldBack =
        planned.heldBack ??
        (tellsSomething ? undefined : planned.unreached) ??
        this.identity.whyUnsendable(subject);
      const test = {
        ...planned,
        testCase,
        statuses,
        missing: statuses.includes(404) ? undefined : planned.missing,
        heldBack,
        known:
          finding && !heldBack
            ? { ...finding, isSure: finding.isSure && !valid?.missing }
            : undefined,
      };
      return takes403(statuses) && !isAboutAccess ? this.withControl(test, valid) : test;
    });
    for (const used of [...tests, ...(valid && this.options.compact ? [valid] : [])]) {
      this.planner?.noteUse(used);
    }
    return { tests, valid };
  }

  /** Gives one test for each finding of the report that `findings` names. */
  async exportFindings(): Promise<ExportedFinding[]> {
    const { exportFindings } = await import("./findings/export-findings.ts");
    const { options, planner, known } = this;
    return options.findings && planner
      ? exportFindings(options.findings, planner.operations, known)
      : [];
  }

  /** Lists the functions that the tests so far call, each after those that it calls itself. */
  listFunctions(): SharedFunction[] {
    return this.planner?.listUsedFunctions() ?? [];
  }

  /** A server may forbid the whole operation, and never look at the input. */
  private withControl(test: ExportedTest, valid: PlannedTest | undefined): ExportedTest {
    const { strictStatus, customTemplateDir } = this.options;
    if (this.planner === undefined || strictStatus || customTemplateDir || test.heldBack) {
      return test;
    }
    return valid === undefined || valid.heldBack !== undefined
      ? { ...test, control: null }
      : { ...test, control: valid.request, needs: [...new Set([...test.needs, ...valid.needs])] };
  }

  private leaveAsGenerated(testCase: TestCase, generated: GeneratedSuite): PlannedTest {
    const { operation, evidenceOf, encode } = generated;
    const marks = Marks.forCase(testCase, false);
    const marked = this.identity.variables.markCredentials(testCase, operation, marks);
    const subject = { testCase, operation, evidence: evidenceOf(testCase) };
    return { request: this.identity.complete(marks.open(encode(marked)), subject), needs: [] };
  }
}
