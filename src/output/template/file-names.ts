import { normalize, sep } from "node:path";
import { mapValues } from "../../data/values.ts";
import type { Operation } from "../../spec/document.ts";
import { compileTemplate, type Template } from "./renderer.ts";
import type { Views } from "./views.ts";

const LONGEST_NAME_BYTES = 200;
/** No file name can hold this character, so it can stand for any name. */
const WILDCARD = "\0";

/** Names the file of each operation, by `outputFileNamePattern`. */
export class FileNames {
  private readonly pattern: Template;

  constructor(
    pattern: string,
    private readonly views: Views,
  ) {
    this.pattern = compileTemplate(pattern, "outputFileNamePattern");
  }

  find(operation: Operation): string {
    return this.findByNames(this.views.nameOperation(operation));
  }

  findByNames({
    className,
    moduleName,
    operationName,
    operationPath,
  }: ReturnType<Views["nameOperation"]>): string {
    return this.render(
      mapValues({ className, moduleName, operationName, operationPath }, makeSafe),
    );
  }

  /** Gives one expression for each folder of a test file's path, and one for its name. */
  buildMatchers(): RegExp[] {
    const names = {
      className: WILDCARD,
      moduleName: WILDCARD,
      operationName: WILDCARD,
      operationPath: WILDCARD,
    };
    return normalize(this.render(names))
      .split(sep)
      .map((part) => new RegExp(`^${part.split(WILDCARD).map(escapeRegExp).join(".+")}$`));
  }

  private render(names: object): string {
    return this.pattern.render({ ...this.views.buildCommonView(), ...names });
  }
}

/** Makes the document's text one part of a path, which leads nowhere else. */
function makeSafe(text: string): string {
  const safe = text.replace(/[\s\p{Cc}\p{Cf}\p{Surrogate}/\\:*?"<>|]+|^\.+|\.+$/gu, "_");
  return safe.slice(0, new TextEncoder().encodeInto(safe, new Uint8Array(LONGEST_NAME_BYTES)).read);
}

function escapeRegExp(text: string): string {
  return text.replace(/[^\w]/g, "\\$&");
}
