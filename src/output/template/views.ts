import { getOrPut, sortedBy } from "../../data/collections.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { routeName } from "../../model/test-case.ts";
import type { ApiDocument, Operation } from "../../spec/document.ts";
import { caseView } from "./case-view.ts";
import type { Templates } from "./choose-templates.ts";
import { codeView, exampleFieldsOf, titleOf } from "./code-view.ts";
import { CredentialVariables } from "./credential-variables.ts";
import { camelCase, NameScope, pascalCase, startingWithLetter, wordsOf } from "./names.ts";
import type { TemplateOptions } from "./options.ts";
import { asComment, escapeComment } from "./syntax.ts";

/** A class of such a name would hide a type that the JVM sets use, or be a device on Windows. */
const RESERVED_CLASS =
  /^(ApiTestBase|Test|SpringBootTest|Disabled|DisplayName|String|System|Object|Any|ByteArray|Charsets|Regex|Map|CON|PRN|AUX|NUL|(COM|LPT)\d)$/i;
/** What a test class inherits. */
const RESERVED_METHOD = /^(toString|hashCode|getClass|notifyAll|(query|cookie)Credential|hasFields)$/;
const LONGEST_METHOD = 300;

export type ClassView = ReturnType<Views["buildClassView"]>;
export type MethodView = ClassView["methods"][number];

/** Makes what the templates see. */
export class Views {
  private readonly credentials = new CredentialVariables();
  private readonly classScope = new NameScope((words) => RESERVED_CLASS.test(this.buildClassName(words)));
  private readonly classWords = new Map<string, readonly string[]>();

  constructor(
    private readonly templates: Templates,
    private readonly options: TemplateOptions,
    document: ApiDocument,
  ) {
    // Every operation claims its name, so that a filter renames no file.
    for (const operation of sortedBy(document.operations, ({ name }) => name)) this.findClassWords(operation);
  }

  /** What every file sees. */
  buildCommonView() {
    const { fileHeaderComment, templateVariables } = this.options;
    const { syntax, extension } = this.templates;
    return {
      fileHeaderComment,
      fileHeader: fileHeaderComment && asComment(fileHeaderComment, syntax),
      outputFileExtension: extension,
      customVariables: templateVariables,
      escapeString: lambda(syntax.escape),
      escapeComment: lambda(escapeComment),
    };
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
    return titleOf(`${method} ${path}`, this.templates);
  }

  buildClassView(generated: GeneratedSuite) {
    const { operation } = generated;
    const methods = this.buildMethodViews(generated);
    const codes = methods.map(({ code }) => code);
    return {
      ...this.buildCommonView(),
      ...this.nameOperation(operation),
      title: this.writeTitle(operation),
      methods,
      uses: {
        functions: [...new Set(codes.flatMap(({ calls }) => calls))].sort(),
        variables: codes.some(({ variables, skipReason }) => variables !== "" && skipReason === null),
        expectedFields: codes.some(({ expectedFields }) => expectedFields !== null),
        skips: codes.some(({ skipReason }) => skipReason !== null),
      },
    };
  }

  private buildMethodViews(generated: GeneratedSuite) {
    const { templates, options } = this;
    const { methodPrefix = "", methodSuffix = "" } = options.templateVariables;
    const scope = new NameScope((words) => RESERVED_METHOD.test(methodPrefix + camelCase(words) + methodSuffix));
    return generated.suite.testCases.map((testCase, index) => {
      const words = startingWithLetter(wordsOf(testCase.name, LONGEST_METHOD), "case");
      // Every keyword is one word.
      const unique = scope.claim(words.length === 1 ? [...words, "case"] : words);
      const request = this.credentials.open(testCase, generated);
      const expectedFields = options.assertResponseExamples ? exampleFieldsOf(testCase, generated) : null;
      return {
        ...caseView(testCase, generated, templates.syntax),
        methodName: methodPrefix + templates.conventions.functionName(unique) + methodSuffix,
        isFirst: index === 0,
        code: codeView(testCase, request, generated.operation, templates, expectedFields),
      };
    });
  }

  private findClassWords({ name, method, path }: Operation): readonly string[] {
    return getOrPut(this.classWords, name, () => {
      const own = wordsOf(name);
      const words = own.length > 0 ? own : wordsOf(routeName({ method, path }));
      return this.classScope.claim(startingWithLetter(words, "operation"));
    });
  }

  private buildClassName(words: readonly string[]): string {
    return pascalCase(words) + (this.options.templateVariables.classSuffix ?? "Test");
  }
}

/** A section that changes the text which its content renders to. */
function lambda(change: (text: string) => string) {
  return () => (content: string, render: (template: string) => string) => change(render(content));
}
