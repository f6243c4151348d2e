import { transform } from "sucrase";

const DECORATOR = /^\s*@injectable\(\)/m;

/** TypeScript as JavaScript that Node runs, line for line. */
export function stripTypes(source: string, path: string): string {
  if (DECORATOR.test(source)) {
    throw new Error(
      `Node cannot run the decorators in ${path}. Compile the file first, or use the binary.`,
    );
  }
  return transform(source, {
    transforms: ["typescript"],
    disableESTransforms: true,
    filePath: path,
  }).code;
}
