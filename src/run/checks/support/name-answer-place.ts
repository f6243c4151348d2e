import { childPointer, pointerSteps } from "../../../data/pointer.ts";
import { splitPointer } from "../../../spec/files/address.ts";

const HOLDS_SCHEMAS = /^(schemas|definitions|\$defs)$/;
/** What stands below these describes the same value. Each has an index or a name after it. */
const COMPOSES = /^(allOf|anyOf|oneOf|dependentSchemas)$/;
const LEADS_TO_PART = /^(properties|patternProperties|prefixItems|items|additionalProperties)$/;

/** The value that a schema describes. Schemas that describe the same one get the same name. */
export interface AnswerPlace {
  /** For a title, such as `Order.lines[].price` or `The field total of the 200 answer of GET /sums`. */
  readonly subject: string;
  /** The schema's pointer, without the branches and members on the way. */
  readonly key: string;
  /** The name of the property, if the value is one. */
  readonly property: string | undefined;
}

/** `answer` names the body whose media type stands at `mediaPointer`. */
export function nameAnswerPlace(
  pointer: string,
  { mediaPointer, answer }: { readonly mediaPointer: string; readonly answer: string },
): AnswerPlace {
  const [file, local] = splitPointer(pointer);
  const steps = pointerSteps(local);
  const isInline = `${pointer}/`.startsWith(`${mediaPointer}/`);
  const depth = isInline
    ? pointerSteps(splitPointer(mediaPointer)[1]).length + 1
    : measureRoot(steps);
  const parts = listParts(steps.slice(depth));
  const path = parts.map(nameStep).join("");
  const key = [...steps.slice(0, depth), ...parts.flat()].reduce(childPointer, `${file}#`);
  const [keyword, name] = parts.at(-1) ?? [];
  const subject = isInline
    ? nameInline(path, answer)
    : nameRoot(file, steps.slice(0, depth)) + path;
  return { subject, key, property: keyword === "properties" ? name : undefined };
}

/** How many steps lead to the outermost schema. */
function measureRoot(steps: readonly string[]): number {
  const holder = steps.slice(0, 2).findIndex((step) => HOLDS_SCHEMAS.test(step));
  const first = steps.findIndex((step) => COMPOSES.test(step) || LEADS_TO_PART.test(step));
  if (holder >= 0) {
    return holder + 2;
  }
  return first < 0 ? steps.length : first;
}

function nameRoot(file: string, steps: readonly string[]): string {
  const isNamed = HOLDS_SCHEMAS.test(steps.at(-2) ?? "") || steps.length === 1;
  const name = isNamed ? steps.at(-1) : steps.join("/");
  return [file, name].filter(Boolean).join("#");
}

function nameInline(path: string, answer: string): string {
  if (path === "") {
    return `The ${answer}`;
  }
  return path === "[]"
    ? `An item of the ${answer}`
    : `The field ${path.replace(/^\./, "")} of the ${answer}`;
}

/** Each keyword that leads to a part of the value, with its name or index. */
function listParts(steps: readonly string[]): string[][] {
  const parts: string[][] = [];
  for (let i = 0; i < steps.length; i++) {
    const [step = "", next = ""] = steps.slice(i, i + 2);
    const isTuple = step === "items" && /^\d+$/.test(next);
    const isKeyed =
      /^(properties|patternProperties|prefixItems)$/.test(step) || HOLDS_SCHEMAS.test(step);
    if (COMPOSES.test(step)) {
      i++;
    } else if (isKeyed || isTuple) {
      parts.push([step, next]);
      i++;
    } else if (step !== "then" && step !== "else") {
      parts.push([step]);
    }
  }
  return parts;
}

function nameStep([keyword = "", name]: readonly string[]): string {
  if (keyword === "items" || keyword === "prefixItems") {
    return `[${name ?? ""}]`;
  }
  if (keyword === "properties") {
    return `.${name}`;
  }
  return keyword === "additionalProperties" ? ".*" : `(${name ?? keyword})`;
}
