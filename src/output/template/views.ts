import { getOrPut, sortedBy } from "../../data/collections.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { routeName } from "../../model/test-case.ts";
import type { ApiDocument, Operation } from "../../spec/document.ts";
import { CodeWriter, listCalledFunctions } from "../exported/code-writer.ts";
import { listSlots } from "../exported/marks.ts";
import type { ExportedTest } from "../exported/model.ts";
import {
  camelCase,
  NameScope,
  pascalCase,
  splitIntoWords,
  startingWithLetter,
} from "../exported/names.ts";
import { buildSetUpView } from "../exported/set-up-view.ts";
import { asComment, escapeComment } from "../exported/syntax.ts";
import type { TestExporter } from "../exported/test-exporter.ts";
import { buildCaseView } from "./case-view.ts";
import type { Templates } from "./choose-templates.ts";
import { buildCodeView, writeTitleLiteral } from "./code-view.ts";
import type { TemplateOptions } from "./options.ts";
import { createLambda } from "./renderer.ts";

/** A class of such a name would hide a type that the JVM sets use, or be a device on Windows. */
const RESERVED_CLASS =
  /^(ApiTestBase|Test|SpringBootTest|Disabled|DisplayName|String|System|Object|Any|ByteArray|Charsets|Regex|Map|CON|PRN|AUX|NUL|(COM|LPT)\d)$/i;
/** The same goes for the classes of the set-up, and the types that they use without an import. */
const RESERVED_BY_SET_UP =
  /^(ApiSetUp|ApiResources|Exception|RuntimeException|Math|Number|Override|StringBuilder|Result|List|Boolean|Suppress)$/i;
/** A test class inherits these. */
const RESERVED_METHOD =
  /^(toString|hashCode|getClass|notifyAll|(query|cookie)Credential|hasFields)$/;
const LONGEST_METHOD = 300;

export type ClassView = ReturnType<Views["buildClassView"]>;
export type MethodView = ClassView["methods"][number];

/** Builds what the templates see. */
export class Views {
  private readonly classScope = new NameScope((words) =>
    this.isReservedClass(this.buildClassName(words)),
  );
  private readonly classWords = new Map<string, readonly string[]>();

  private constructor(
    private readonly templates: Templates,
    private readonly options: TemplateOptions,
    private readonly exporter: TestExporter,
    private readonly writer: CodeWriter,
  ) {}

  static create(
    templates: Templates,
    options: TemplateOptions,
    exporter: TestExporter,
    document: ApiDocument,
  ): Views {
    const views = new Views(
      templates,
      options,
      exporter,
      new CodeWriter(templates.syntax, templates.conventions),
    );
    // Every operation claims its name, so that a filter renames no file.
    for (const operation of sortedBy(document.operations, ({ name }) => name)) {
      views.findClassWords(operation);
    }
    return views;
  }

  /** Builds what every file sees. */
  buildCommonView() {
    const { fileHeaderComment, templateVariables, setUp, strictStatus } = this.options;
    const { syntax, extension } = this.templates;
    return {
      fileHeaderComment,
      fileHeader: fileHeaderComment && asComment(fileHeaderComment, syntax),
      outputFileExtension: extension,
      customVariables: templateVariables,
      options: { setUp, strictStatus },
      escapeString: createLambda(syntax.escape),
      escapeComment: createLambda(escapeComment),
    };
  }

  /**
   * Builds what the shared files see. It holds the set-up of the classes that were built before.
   */
  buildSharedView() {
    return { ...this.buildCommonView(), ...buildSetUpView(this.exporter, this.writer) };
  }

  nameOperation(operation: Operation) {
    const words = this.findClassWords(operation);
    return {
      className: this.buildClassName(words),
      moduleName: this.templates.conventions.moduleName(words),
      operationName: operation.name,
      operationPath: operation.path,
    };
  }

  writeTitle({ method, path }: Operation): string {
    return writeTitleLiteral(`${method} ${path}`, this.templates);
  }

  buildClassView(generated: GeneratedSuite) {
    const tests = this.exporter.exportTests(generated);
    const methods = this.buildMethodViews(tests, generated);
    const codes = methods.map(({ code }) => code);
    const uses = {
      functions: [...new Set(codes.flatMap(({ calls }) => calls))].sort(),
      variables: codes.some(({ variables, skipReason }) => variables !== "" && skipReason === null),
      expectedFields: codes.some(({ expectedFields }) => expectedFields !== null),
      skips: codes.some(({ skipReason }) => skipReason !== null),
      statuses: codes.some(({ statuses }) => statuses !== null),
      exactStatus: codes.some(({ statuses }) => statuses === null),
      fresh: tests.some(({ request }) => listSlots(request).some(({ kind }) => kind === "fresh")),
      missing: codes.some(({ missing }) => missing !== null),
      resources: this.listImportedFunctions(tests).join(", "),
    };
    return {
      ...this.buildCommonView(),
      ...this.nameOperation(generated.operation),
      title: this.writeTitle(generated.operation),
      methods,
      uses: { ...uses, support: this.listSupportImports(uses).join(", ") },
    };
  }

  private buildMethodViews(tests: readonly ExportedTest[], generated: GeneratedSuite) {
    const { templates, options, writer } = this;
    const { methodPrefix = "", methodSuffix = "" } = options.templateVariables;
    const scope = new NameScope((words) =>
      RESERVED_METHOD.test(methodPrefix + camelCase(words) + methodSuffix),
    );
    const context = {
      generated,
      templates,
      writer,
      assertResponseExamples: options.assertResponseExamples,
    };
    return tests.map((test, index) => {
      const words = startingWithLetter(splitIntoWords(test.testCase.name, LONGEST_METHOD), "case");
      // Every keyword is one word.
      const unique = scope.claim(words.length === 1 ? [...words, "case"] : words);
      return {
        ...buildCaseView(test.testCase, generated, templates.syntax, options.setUp),
        methodName: methodPrefix + templates.conventions.functionName(unique) + methodSuffix,
        isFirst: index === 0,
        code: buildCodeView(test, context),
      };
    });
  }

  private listSupportImports(uses: { functions: string[] } & Record<string, unknown>): string[] {
    const { functionName, hasFixtures } = this.templates.conventions;
    // pytest skips a test by its own means.
    const wanted = {
      "assert fields": uses.expectedFields,
      "assert status": uses.statuses,
      requires: uses.variables && !hasFixtures,
      skipped: uses.skips && !hasFixtures,
    };
    const helpers = Object.entries(wanted).flatMap(([name, isUsed]) =>
      isUsed ? functionName(name.split(" ")) : [],
    );
    return [...helpers, ...uses.functions].sort();
  }

  /**
   * pytest finds a fixture only in the test's own file, so those that fixtures need are imported
   * too.
   */
  private listImportedFunctions(tests: readonly ExportedTest[]): string[] {
    const direct = tests.flatMap(({ needs, cleanUp }) => [...needs, ...(cleanUp ? [cleanUp] : [])]);
    const fixtures = this.templates.conventions.hasFixtures
      ? tests.flatMap(listCalledFunctions)
      : [];
    const imported = [...direct, ...fixtures.filter(({ kind }) => kind !== "clean-up")];
    return [...new Set(imported.map((named) => this.writer.nameFunction(named)))].sort();
  }

  private findClassWords({ name, method, path }: Operation): readonly string[] {
    return getOrPut(this.classWords, name, () => {
      const own = splitIntoWords(name);
      const words = own.length > 0 ? own : splitIntoWords(routeName({ method, path }));
      return this.classScope.claim(startingWithLetter(words, "operation"));
    });
  }

  private buildClassName(words: readonly string[]): string {
    return pascalCase(words) + (this.options.templateVariables.classSuffix ?? "Test");
  }

  private isReservedClass(name: string): boolean {
    return RESERVED_CLASS.test(name) || (this.options.setUp && RESERVED_BY_SET_UP.test(name));
  }
}
