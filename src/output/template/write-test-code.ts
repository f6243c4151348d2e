import { dirname, join } from "node:path";
import { parseOptions } from "../../config/parse-options.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { UsageError } from "../../model/errors.ts";
import type { ArtifactContext } from "../artifact-generator.ts";
import type { ExportedFinding } from "../exported/findings/model.ts";
import { type SetUpSources, TestExporter } from "../exported/test-exporter.ts";
import { chooseTemplates, type Templates } from "./choose-templates.ts";
import { FileNames } from "./file-names.ts";
import { losesMediaType } from "./fixed-content-type.ts";
import { type TemplateOptions, templateOptionsSchema } from "./options.ts";
import { StaleFiles } from "./stale/stale-files.ts";
import { type ClassView, Views } from "./views.ts";

const FIXED_CONTENT_TYPE =
  'The template writes a body without its media type, so the "Unsupported Media Type" cases are left out: a correct ' +
  "server would accept them. To get them, write {{requestBodyMediaType}} as the Content-Type.";

/** Writes one file for each operation, and beside them the code that they share. */
export async function writeTestCode(
  suites: Iterable<GeneratedSuite>,
  context: ArtifactContext,
  sources: SetUpSources,
): Promise<void> {
  const options = parseOptions(templateOptionsSchema, context.options, "Generator options");
  const templates = chooseTemplates(options);
  const exporter = await TestExporter.open(options, context, sources);
  const views = Views.create(templates, options, exporter, context.document);
  const fileNames = new FileNames(
    options.outputFileNamePattern ?? templates.conventions.fileNamePattern,
    views,
  );
  const writer = new TestCodeWriter(context, options, templates, views, fileNames);
  if (options.findings === undefined) {
    writer.write(suites);
  } else {
    writer.writeFindings(await exporter.exportFindings());
  }
}

class TestCodeWriter {
  /** What each file is for, by its name in lower case. */
  private readonly owners = new Map<string, string>();

  constructor(
    private readonly context: ArtifactContext,
    private readonly options: TemplateOptions,
    private readonly templates: Templates,
    private readonly views: Views,
    private readonly fileNames: FileNames,
  ) {}

  writeFindings(findings: readonly ExportedFinding[]): void {
    const view = this.views.buildFindingsView(findings);
    const name = this.fileNames.findByNames(view);
    this.writeFile(name, "the findings", () => this.templates.classTemplate.render(view));
    this.writeSharedFiles(dirname(name));
  }

  write(suites: Iterable<GeneratedSuite>): void {
    const { context, options, views, fileNames } = this;
    const { conventions, classTemplate } = this.templates;
    // The shared set-up has only the functions that the tests of this pass call.
    context.keepSaved?.((one) => options.setUp && context.files.exists(fileNames.find(one)));
    const { fileHeader, fileHeaderComment } = views.buildCommonView();
    const staleFiles = StaleFiles.scan({
      context,
      fileNames,
      template: classTemplate,
      header: [fileHeader ?? "", fileHeaderComment ?? ""],
      writeTitle: (operation) => views.writeTitle(operation),
      prune: options.prune,
    });

    const folders = new Set<string>();
    for (const generated of suites) {
      const { operation } = generated;
      const view = this.buildClassView(generated);
      const name = fileNames.find(operation);
      const render = (): string => classTemplate.render(view);
      this.writeFile(name, `"${operation.name}"`, render);
      staleFiles.noteCurrent(operation, name, render);
      if (folders.size === 0 || !conventions.hasPackages) {
        folders.add(dirname(name));
      }
    }
    for (const folder of folders) {
      this.writeSharedFiles(folder);
    }
    staleFiles.finish();
  }

  private buildClassView(generated: GeneratedSuite): ClassView {
    const view = this.views.buildClassView(generated);
    if (this.options.customTemplateDir === undefined) {
      return view;
    }
    const { classTemplate } = this.templates;
    const kept = view.methods.filter(
      (method) => !losesMediaType(classTemplate, view, method, generated.operation),
    );
    if (kept.length === view.methods.length) {
      return view;
    }
    this.context.warn(FIXED_CONTENT_TYPE);
    return { ...view, methods: kept.map((method, index) => ({ ...method, isFirst: index === 0 })) };
  }

  private writeSharedFiles(folder: string): void {
    for (const { fileName, template } of this.templates.sharedFiles) {
      this.writeFile(join(folder, fileName), "the support code", () =>
        template.render(this.views.buildSharedView()),
      );
    }
  }

  private writeFile(name: string, owner: string, render: () => string): void {
    const key = join(name).toLowerCase();
    const other = this.owners.get(key);
    if (other !== undefined) {
      throw new UsageError(
        `outputFileNamePattern gives ${other} and ${owner} the same file, ${name}. Use {{className}} in it.`,
      );
    }
    this.owners.set(key, owner);
    const { files } = this.context;
    if (this.options.writeMode === "OVERWRITE" || !files.exists(name)) {
      files.write(name, render());
    }
  }
}
