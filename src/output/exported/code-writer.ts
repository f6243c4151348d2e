import { writeExpression } from "./expression.ts";
import { listSlots } from "./marks.ts";
import type {
  FieldSlot,
  FieldSource,
  KnownFinding,
  OpenRequest,
  Part,
  PlannedTest,
  ResourceFunction,
  SharedFunction,
  Slot,
  StatusPattern,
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
  readonly isAsync?: boolean;
}

/** Where the code differs from that of a test which has each resource in a variable. */
export interface Scope {
  /** Whether it calls a resource's function wherever it needs the resource. */
  readonly callsInPlace?: boolean;
  /** The variable that holds a fresh value which is used more than once. */
  nameFresh?(slot: Extract<Slot, { kind: "fresh" }>): string;
}

const CREDENTIAL_READERS = {
  header: "credential",
  query: "query credential",
  cookie: "cookie credential",
  json: "json credential",
};
const COMMON_METHOD = /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/;

/**
 * Writes the parts of tests and of their set-up as expressions of one language, for templates to
 * arrange.
 */
export class CodeWriter {
  constructor(
    readonly syntax: Syntax,
    readonly naming: Naming,
    private readonly scope: Scope = {},
  ) {}

  within(scope: Scope): CodeWriter {
    return new CodeWriter(this.syntax, this.naming, scope);
  }

  /** Spells a name of the shared code, such as `assert status`. */
  name(words: string): string {
    return this.naming.functionName(words.split(" "));
  }

  call(words: string, ...values: readonly string[]): string {
    return `${this.name(words)}(${values.join(", ")})`;
  }

  writeParts(parts: readonly Part[]): string {
    const pieces = parts.map((part) =>
      typeof part === "string" ? part : { code: this.writeSlot(part) },
    );
    return writeExpression(pieces, this.syntax);
  }

  writeTexts(texts: readonly string[]): string {
    return texts.map(this.syntax.literal).join(", ");
  }

  writeStatuses(statuses: readonly StatusPattern[]): string {
    return statuses
      .map((one) => (typeof one === "string" ? this.syntax.literal(one) : one))
      .join(", ");
  }

  writeBoolean(value: boolean): string {
    return this.syntax.booleans?.[Number(value)] ?? String(value);
  }

  /** The arguments that mark a test as expected to fail. */
  writeKnown(known: KnownFinding | undefined): string | null {
    return known
      ? `${this.syntax.literal(known.reason)}, ${this.writeBoolean(known.isSure)}`
      : null;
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

  /** Writes a request as a value of the shared code: a start, and the calls that complete it. */
  writeChain(request: OpenRequest): { start: string; calls: string[] } {
    const start = this.call(
      "http",
      this.syntax.literal(request.method),
      this.writeParts(request.url),
    );
    return { start, calls: this.writeChanges({ ...request, headers: [], body: null }, request) };
  }

  writeInline(request: OpenRequest): string {
    const { start, calls } = this.writeChain(request);
    return start + calls.join("");
  }

  /** Writes the calls that make one request of another. */
  writeChanges(from: OpenRequest, to: OpenRequest): string[] {
    const [before, after] = [this.writeRequest(from), this.writeRequest(to)];
    const dropped = before.headers.filter(
      ({ key }) => !after.headers.some((one) => one.key === key),
    );
    const added = after.headers.filter(
      ({ key, value }) => !before.headers.some((one) => one.key === key && one.value === value),
    );
    const body =
      after.body === null ? this.call("without body") : this.call("with body", after.body);
    return [
      ...(after.url === before.url ? [] : [this.call("with target", after.url)]),
      ...dropped.map(({ key }) => this.call("without header", key)),
      ...added.map(({ key, value }) => this.call("with header", key, value)),
      ...(after.body === before.body ? [] : [body]),
    ].map((call) => `.${call}`);
  }

  /** Gives what a test or a function does before its request. */
  writeSetUp({ needs, cleanUp, missing }: Pick<PlannedTest, "needs" | "cleanUp" | "missing">) {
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

  nameFunction({ words }: SharedFunction): string {
    return this.naming.functionName(words);
  }

  nameVariable(source: FieldSource): string {
    if (source === "item") {
      return source;
    }
    if (source.kind === "taken") {
      const { step, from, ownNoun } = source;
      return this.call(
        "taken",
        step,
        this.writeTexts(ownNoun === undefined ? [from] : [from, ownNoun]),
      );
    }
    const name = this.nameFunction(source);
    if (this.naming.hasFixtures) {
      return name;
    }
    const call = this.naming.isAsync ? `(await ${name}())` : `${name}()`;
    return this.scope.callsInPlace ? call : this.naming.functionName(source.variable);
  }

  /** Lists the support functions that read the credentials of a request. */
  listCredentialReaders(request: OpenRequest): string[] {
    const credentials = listSlots(request).filter((slot) => slot.kind === "credential");
    return credentials.map((slot) => this.name(CREDENTIAL_READERS[slot.in]));
  }

  private writeSlot(slot: Slot): string {
    const { literal } = this.syntax;
    switch (slot.kind) {
      case "credential":
        return this.call(CREDENTIAL_READERS[slot.in], literal(slot.variable));
      case "fresh":
        return this.scope.nameFresh?.(slot) ?? this.call("fresh", literal(slot.mask));
      case "field":
        return `${this.nameVariable(slot.source)}.${this.writeFieldCall(slot)}`;
    }
  }

  private writeFieldCall({ encoding, names, segments }: FieldSlot): string {
    return segments === undefined
      ? this.call(encoding, this.writeTexts(names))
      : this.call("path", this.writeTexts([segments, ...names]));
  }

  private listParameters(needs: readonly ResourceFunction[]): string {
    return needs.map((needed) => this.nameVariable(needed)).join(", ");
  }
}
