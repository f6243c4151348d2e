import { writeExpression } from "./expression.ts";
import { listSlots } from "./marks.ts";
import type {
  CleanUpFunction,
  ExportedTest,
  FieldSource,
  OpenRequest,
  Part,
  ResourceFunction,
  Slot,
} from "./model.ts";
import type { Syntax } from "./syntax.ts";

/** How a language names things. */
export interface Naming {
  functionName(words: readonly string[]): string;
  /**
   * Whether a test takes each resource as a parameter that is named like its function, as with
   * pytest's fixtures.
   */
  readonly hasFixtures: boolean;
}

type SharedFunction = ResourceFunction | CleanUpFunction;

const CREDENTIAL_READERS = {
  header: ["credential"],
  query: ["query", "credential"],
  cookie: ["cookie", "credential"],
};
const COMMON_METHOD = /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/;

/**
 * Writes the parts of tests and of their set-up as expressions of one language, for templates to
 * arrange.
 */
export class CodeWriter {
  constructor(
    private readonly syntax: Syntax,
    readonly naming: Naming,
  ) {}

  writeParts(parts: readonly Part[]): string {
    const pieces = parts.map((part) =>
      typeof part === "string" ? part : { code: this.writeSlot(part) },
    );
    return writeExpression(pieces, this.syntax);
  }

  writeRequest({ method, url, headers, body }: OpenRequest) {
    return {
      method: `"${this.syntax.escape(method)}"`,
      /** The name of REST Assured's method for it, if there is one. */
      verb: COMMON_METHOD.test(method) ? method.toLowerCase() : null,
      url: this.writeParts(url),
      headers: headers.map(([name, value]) => ({
        key: this.writeParts([name]),
        value: this.writeParts(value),
        isContentType: name.toLowerCase() === "content-type",
        // In a JavaScript object, this one key has to be a computed one.
        isProto: name === "__proto__",
      })),
      hasHeaders: headers.length > 0,
      body: body === null ? null : this.writeParts(body),
    };
  }

  /** Gives what a test or a function does before its request. */
  writeSetUp({ needs, cleanUp, missing }: Pick<ExportedTest, "needs" | "cleanUp" | "missing">) {
    return {
      needs: needs.map((needed) => ({
        name: this.nameFunction(needed),
        variable: needed.kind === "prepare" ? null : this.nameVariable(needed),
      })),
      // A clean-up function is no fixture, so its caller has to ask for the fixtures that it needs.
      parameters: this.listParameters([...new Set([...needs, ...(cleanUp?.needs ?? [])])]),
      cleanUp: cleanUp
        ? { name: this.nameFunction(cleanUp), arguments: this.listParameters(cleanUp.needs) }
        : null,
      missing: missing === undefined ? null : this.syntax.literal(missing),
    };
  }

  writeFunction(named: SharedFunction) {
    const { literal } = this.syntax;
    const common = {
      name: this.nameFunction(named),
      route: `${named.operation.method} ${named.operation.path}`,
      noun: literal(named.noun),
      keys: [...named.keys].map(([key, fields], index) => ({
        key: literal(key),
        fields: fields.map(literal).join(", "),
        isFirst: index === 0,
      })),
    };
    if (named.kind !== "clean-up") {
      return {
        ...common,
        ...this.writeSetUp(named),
        [named.kind]: true,
        request: this.writeRequest(named.request),
      };
    }
    const { needs, listing, remove, itemPath, isInsideOwn } = named;
    return {
      ...common,
      ...this.writeSetUp({ needs }),
      expect: true,
      credentials: listRemovalCredentials(named).map(literal),
      listing: listing ? this.writeRequest(listing) : null,
      remove: remove ? this.writeRequest(remove) : null,
      itemPath: itemPath === undefined ? null : literal(itemPath),
      isInsideOwn,
    };
  }

  nameFunction({ words }: SharedFunction): string {
    return this.naming.functionName(words);
  }

  /** Lists the support functions that read the credentials of a request. */
  listCredentialReaders(request: OpenRequest): string[] {
    const credentials = listSlots(request).filter((slot) => slot.kind === "credential");
    return credentials.map((slot) => this.naming.functionName(CREDENTIAL_READERS[slot.in]));
  }

  private writeSlot(slot: Slot): string {
    const { literal } = this.syntax;
    switch (slot.kind) {
      case "credential":
        return `${this.naming.functionName(CREDENTIAL_READERS[slot.in])}(${literal(slot.variable)})`;
      case "fresh":
        return `fresh(${literal(slot.mask)})`;
      case "field":
        return `${this.nameVariable(slot.source)}.${slot.encoding}(${slot.names.map(literal).join(", ")})`;
    }
  }

  private nameVariable(source: FieldSource): string {
    if (source === "item") {
      return source;
    }
    return this.naming.functionName(this.naming.hasFixtures ? source.words : source.variable);
  }

  private listParameters(needs: readonly ResourceFunction[]): string {
    return needs.map((needed) => this.nameVariable(needed)).join(", ");
  }
}

/** Lists the functions that a test calls, and those that they call. */
export function listCalledFunctions({
  needs,
  cleanUp,
}: Pick<ExportedTest, "needs" | "cleanUp">): SharedFunction[] {
  const called = new Set<SharedFunction>(cleanUp ? [...needs, cleanUp] : needs);
  for (const named of called) {
    for (const needed of named.needs) {
      called.add(needed);
    }
    if (named.kind !== "clean-up" && named.cleanUp) {
      called.add(named.cleanUp);
    }
  }
  return [...called];
}

export function listRequests(named: SharedFunction): OpenRequest[] {
  const requests = named.kind === "clean-up" ? [named.listing, named.remove] : [named.request];
  return requests.filter((request) => request !== undefined);
}

/** Lists the environment variables that a test reads, in its request and in its set-up. */
export function listVariables(test: ExportedTest): string[] {
  const requests = [test.request, ...listCalledFunctions(test).flatMap(listRequests)];
  return [...new Set(requests.flatMap(listCredentials))];
}

/**
 * Lists the credentials that only the removal reads. A test checks them first, so that it makes
 * nothing without them.
 */
export function listRemovalCredentials({ listing, remove }: CleanUpFunction): string[] {
  const readEarlier = listing === undefined ? [] : listCredentials(listing);
  return remove === undefined
    ? []
    : listCredentials(remove).filter((name) => !readEarlier.includes(name));
}

function listCredentials(request: OpenRequest): string[] {
  return [
    ...new Set(
      listSlots(request).flatMap((slot) => (slot.kind === "credential" ? [slot.variable] : [])),
    ),
  ];
}
