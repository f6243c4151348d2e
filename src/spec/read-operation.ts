import { lazy } from "../data/collections.ts";
import type { MediaType, Operation, Parameter, RequestBody, SecurityEntry } from "./document.ts";
import type { Node } from "./node.ts";
import { readContent } from "./read-content.ts";
import { readParameters } from "./read-parameters.ts";
import { readSecurity } from "./read-security.ts";
import { type Reading, readShared } from "./reading.ts";

const MEDIA_TYPE = /^[\w*.+!#$&^-]+\/[\w*.+!#$&^-]+\s*(;[\x20-\x7e]*)?$/;

export class DocumentOperation implements Operation {
  readonly #item: Node;
  readonly #node: Node;
  readonly #reading: Reading;
  readonly #parameters = lazy(() => readParameters(this.path, this.#item, this.#node, this.#reading));
  readonly #requestBody = lazy(() => this.#readBody());
  readonly #security = lazy(() => readSecurity(this.#securityNode(), this.#reading));

  constructor(
    readonly name: string,
    readonly method: string,
    readonly path: string,
    written: { item: Node; operation: Node },
    reading: Reading,
  ) {
    this.#item = written.item;
    this.#node = written.operation;
    this.#reading = reading;
  }

  get pointer(): string {
    return this.#node.pointer;
  }

  get parameters(): readonly Parameter[] {
    return this.#parameters();
  }

  get requestBody(): RequestBody | undefined {
    return this.#requestBody();
  }

  get security(): readonly SecurityEntry[] {
    return this.#security();
  }

  get securityPointer(): string {
    return this.#securityNode().pointer;
  }

  get statuses(): readonly string[] {
    return this.#node.child("responses").keys();
  }

  get extensions(): Readonly<Record<string, unknown>> {
    const keys = this.#node.keys().filter((key) => key.startsWith("x-"));
    return Object.fromEntries(keys.map((key) => [key, this.#node.get(key)]));
  }

  get serverUrl(): string | undefined {
    const [server] = [this.#node, this.#item, this.#reading.root].flatMap((holder) => holder.child("servers").items());
    const defaultOf = (name: string): string => server?.child("variables").child(name).text("default") ?? name;
    return server?.text("url")?.replace(/\{([^}]*)\}/g, (_, name: string) => defaultOf(name));
  }

  responseContent(status: string): readonly MediaType[] {
    const response = this.#node.child("responses").child(status);
    return readShared(response, this.#reading, (node) => readContent(node, this.#reading));
  }

  #securityNode(): Node {
    const own = this.#node.child("security");
    return own.exists ? own : this.#reading.root.child("security");
  }

  #readBody(): RequestBody | undefined {
    const written = this.#node.child("requestBody");
    if (!written.exists) return undefined;
    if (this.method !== "GET" && this.method !== "HEAD") {
      return readShared(written, this.#reading, (node) => readRequestBody(node, this.#reading));
    }
    this.#reading.warn(`A ${this.method} request carries no body, so this one is not tested.`, written.pointer);
    return undefined;
  }
}

function readRequestBody(node: Node, reading: Reading): RequestBody | undefined {
  const content = readContent(node, reading).filter(({ name, pointer }) => {
    if (!MEDIA_TYPE.test(name)) reading.warn(`"${name}" is not a media type, and is ignored.`, pointer);
    return MEDIA_TYPE.test(name);
  });
  return content.length === 0
    ? undefined
    : { required: node.flag("required") === true, content, pointer: node.pointer };
}
