import { getOrPut, sortedBy } from "../../data/collections.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { routeName } from "../../model/test-case.ts";
import type { ApiDocument, Operation } from "../../spec/document.ts";
import { CodeWriter } from "../exported/code-writer.ts";
import { buildFindingView, SUPPORT_OF_FINDINGS } from "../exported/findings/finding-view.ts";
import type { ExportedFinding } from "../exported/findings/model.ts";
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
import { needsTracking, type Templates } from "./choose-templates.ts";
import { buildCodeView, writeTitleLiteral } from "./code-view.ts";
import type { TemplateOptions } from "./options.ts";
import { createLambda } from "./renderer.ts";
import { buildTableView } from "./table-view.ts";
import { buildUsesView } from "./uses-view.ts";

/** A class of such a name would hide a type that the JVM sets use, or be a device on Windows. */
const RESERVED_CLASS =
  /^(Api(TestBase|Request|Answer|Verdict|Login)|AssertionError|Throwable|ThreadLocal|Void|Override|StringBuilder|Math|RuntimeException|IllegalStateException|Test|SpringBootTest|Disabled|DisplayName|String|System|Object|Any|ByteArray|Charsets|Regex|Map|CON|PRN|AUX|NUL|(COM|LPT)\d)$/i;
/** The same goes for the classes of the set-up, and the types that they use without an import. */
const RESERVED_BY_SET_UP =
  /^(ApiSetUp|ApiResources|Exception|Number|Result|List|Boolean|Suppress|SuppressWarnings|AutoCloseable|Runnable|Thread|Pair|Sequence|Collection)$/i;
/** A test class inherits these. */
const RESERVED_METHOD =
  /^(toString|hashCode|getClass|notifyAll|(query|cookie)Credential|hasFields|validRequest|removeIfChanged)$/;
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
    const { fileHeaderComment, templateVariables, setUp, strictStatus, strictSetUp, compact } =
      this.options;
    const { syntax, extension } = this.templates;
    return {
      fileHeaderComment,
      fileHeader: fileHeaderComment && asComment(fileHeaderComment, syntax),
      outputFileExtension: extension,
      customVariables: templateVariables,
      options: { setUp, strictStatus, strictSetUp, compact, tracks: needsTracking(this.options) },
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
    const { writer, options } = this;
    const suite = this.exporter.exportSuite(generated);
    const { tests } = suite;
    const methods = this.buildMethodViews(tests, generated);
    const isCompact = options.compact && options.customTemplateDir === undefined;
    const isCompared = tests.some(({ control }) => control);
    const valid = isCompact || isCompared ? (suite.valid ?? tests[0]) : undefined;
    return {
      ...this.buildCommonView(),
      ...this.nameOperation(generated.operation),
      title: this.writeTitle(generated.operation),
      methods,
      valid: valid && {
        ...writer.writeSetUp({ needs: valid.needs }),
        request: writer.writeChain(valid.request),
      },
      ...(isCompact && valid && buildTableView(tests, methods, valid, writer)),
      uses: buildUsesView(
        { tests, codes: methods.map(({ code }) => code), valid, isCompact },
        writer,
      ),
    };
  }

  /** Builds what the one file for the findings of a report sees. */
  buildFindingsView(findings: readonly ExportedFinding[]) {
    const { writer, templates } = this;
    const words = this.classScope.claim(["findings"]);
    const nameMethod = this.createMethodNamer();
    const imports = [...SUPPORT_OF_FINDINGS, ...(writer.naming.hasFixtures ? ["has status"] : [])];
    return {
      ...this.buildCommonView(),
      className: this.buildClassName(words),
      moduleName: templates.conventions.moduleName(words),
      operationName: words.join(""),
      operationPath: words.join(""),
      imports: imports
        .map((name) => writer.name(name))
        .sort()
        .join(", "),
      findings: findings.map((finding) => ({
        ...buildFindingView(finding, writer),
        title: writeTitleLiteral(finding.title, templates),
        methodName: nameMethod(finding.title),
      })),
    };
  }

  private createMethodNamer(): (title: string) => string {
    const { methodPrefix = "", methodSuffix = "" } = this.options.templateVariables;
    const scope = new NameScope((words) =>
      RESERVED_METHOD.test(methodPrefix + camelCase(words) + methodSuffix),
    );
    return (title) => {
      const words = startingWithLetter(splitIntoWords(title, LONGEST_METHOD), "case");
      // Every keyword is one word.
      const unique = scope.claim(words.length === 1 ? [...words, "case"] : words);
      return methodPrefix + this.templates.conventions.functionName(unique) + methodSuffix;
    };
  }

  private buildMethodViews(tests: readonly ExportedTest[], generated: GeneratedSuite) {
    const { templates, options, writer } = this;
    const nameMethod = this.createMethodNamer();
    const context = {
      generated,
      templates,
      writer,
      assertResponseExamples: options.assertResponseExamples,
    };
    return tests.map((test, index) => ({
      ...buildCaseView(test.testCase, generated, templates.syntax, options.setUp),
      methodName: nameMethod(test.testCase.name),
      isFirst: index === 0,
      code: buildCodeView(test, context),
    }));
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
    return (
      RESERVED_CLASS.test(name) || (needsTracking(this.options) && RESERVED_BY_SET_UP.test(name))
    );
  }
}
