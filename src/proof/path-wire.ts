import { getOrPut } from "../data/collections.ts";
import { percentDecode } from "../data/pointer.ts";
import { isContainer, own } from "../data/values.ts";
import { fitsRoutePattern } from "../http/path-value.ts";
import { fitsAnyRoute, listSplits, rivalRoutes } from "../http/router.ts";
import { parameterText } from "../http/styles.ts";
import { isValid } from "../schema/validation/validate.ts";
import type { ApiDocument, Operation, Parameter } from "../spec/document.ts";
import { placeholderNames, splitPathKey, templateParts } from "../spec/path-template.ts";
import { readDelimited } from "./read-back.ts";
import { NoCase, OTHER_ROUTE, type Wire } from "./wire.ts";

const A_NAME = new NoCase(
  "The value stands for a name in the query, and servers ignore names that they do not know.",
);
const OTHER_SPLIT = new NoCase(
  "The path segment can be split among its parameters in another, valid way.",
);

export interface PathContext {
  readonly document: ApiDocument;
  readonly operation: Operation;
  /** The values of the other path parameters, as far as they are known. */
  readonly others: Readonly<Record<string, unknown>>;
  /**
   * Some servers decode `%2F` before they route, so a slash is only sent where the valid value
   * needs one.
   */
  readonly allowsSlash: boolean;
}

/** They are kept under the list of parameters, which goes when its operation is released. */
const routingRisks = new WeakMap<readonly Parameter[], ReturnType<typeof findRoutingRisks>>();

function findRoutingRisks(document: ApiDocument, operation: Operation) {
  const segments = splitPathKey(operation.path).template.split("/");
  const sharedSegments = segments.filter(
    (segment) => segment.indexOf("{") < segment.lastIndexOf("{"),
  );
  return { rivals: rivalRoutes(document, operation), sharedSegments };
}

/**
 * Wraps the wire of a path parameter, and refuses a value that would send the request to another
 * operation.
 */
export class PathWire implements Wire {
  readonly isText: boolean;
  readonly needsValue = true;

  constructor(
    private readonly inner: Wire,
    private readonly parameter: Parameter,
    private readonly context: PathContext,
  ) {
    this.isText = inner.isText;
  }

  roundTrip(value: unknown): unknown {
    const read = this.inner.roundTrip(value);
    if (read === undefined || read instanceof NoCase) {
      return read;
    }
    if (this.missesOwnRoute(value)) {
      return OTHER_ROUTE;
    }
    const { document, operation } = this.context;
    const { template, query } = splitPathKey(operation.path);
    const { rivals, sharedSegments } = getOrPut(routingRisks, operation.parameters, () =>
      findRoutingRisks(document, operation),
    );
    if (rivals.length > 0 && fitsAnyRoute(this.fill(template, value), rivals)) {
      return OTHER_ROUTE;
    }
    const placeholder = `{${this.parameter.name}}`;
    const isOnlyAName = !template.includes(placeholder) && !query.includes(`=${placeholder}`);
    const shared = sharedSegments.find((segment) => segment.includes(placeholder));
    if ((!isOnlyAName && shared === undefined) || isValid(this.parameter.schema, read)) {
      return read;
    }
    if (shared === undefined) {
      return A_NAME;
    }
    return this.hasValidSplit(shared, value) ? OTHER_SPLIT : read;
  }

  private missesOwnRoute(value: unknown): boolean {
    const { resourceName, routePattern } = this.parameter;
    const text = parameterText(this.parameter, value);
    if (resourceName !== undefined && (isContainer(value) || /(^|\/)\.{0,2}(\/|$)/.test(text))) {
      return true;
    }
    if (routePattern !== undefined && !fitsRoutePattern(routePattern, percentDecode(text))) {
      return true;
    }
    return !this.context.allowsSlash && /%2F|%5C/i.test(text);
  }

  private parameterNamed(name: string): Parameter | undefined {
    return this.context.operation.parameters.find(
      (other) => other.in === "path" && other.name === name,
    );
  }

  private fill(template: string, value: unknown): string {
    const textFor = (name: string): string => {
      const given = name === this.parameter.name ? value : own(this.context.others, name);
      const parameter = this.parameterNamed(name);
      return given === undefined || parameter === undefined
        ? "\0"
        : parameterText(parameter, given);
    };
    return templateParts(template)
      .map((part, i) => (i % 2 === 0 ? part : textFor(part)))
      .join("");
  }

  private hasValidSplit(segment: string, value: unknown): boolean {
    const schemas = placeholderNames(segment).map(
      (name) => this.parameterNamed(name)?.schema ?? {},
    );
    return listSplits(segment, this.fill(segment, value)).some((texts) =>
      texts.every((text, i) =>
        isValid(schemas[i] ?? {}, readDelimited(text, ",", false, percentDecode)),
      ),
    );
  }
}
