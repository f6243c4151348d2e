import { lazy } from "../data/collections.ts";
import { asList } from "../data/values.ts";
import type {
  DocumentedResponse,
  Link,
  MediaType,
  Operation,
  Parameter,
  RequestBody,
  SecurityEntry,
} from "./document.ts";
import { allowsNoFields } from "./empty-schema.ts";
import { isRemote, publicUrl, resolveAddress } from "./files/address.ts";
import type { Node } from "./node.ts";
import type { PathOperation } from "./path-items.ts";
import { readContent } from "./read-content.ts";
import { readLinks } from "./read-links.ts";
import { readParameters } from "./read-parameters.ts";
import { readResponse } from "./read-responses.ts";
import { readSecurity } from "./read-security.ts";
import { type Reading, readFlag, readShared } from "./reading.ts";
import { unlessUnresolved } from "./references.ts";

const MEDIA_TYPE = /^[\w*.+!#$&^-]+\/[\w*.+!#$&^-]+\s*(;[\x20-\x7e]*)?$/;

export class DocumentOperation implements Operation {
  readonly method: string;
  readonly path: string;
  readonly #written: PathOperation;
  readonly #node: Node;
  readonly #reading: Reading;
  readonly #parameters = lazy(() => readParameters(this.#written, this.#reading));
  readonly #requestBody = lazy(() => this.#readBody());
  readonly #security = lazy(() => readSecurity(this.#securityNode(), this.#reading));

  constructor(
    readonly name: string,
    written: PathOperation,
    reading: Reading,
  ) {
    this.method = written.method;
    this.path = written.path;
    this.#written = written;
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
    return this.#responses().keys();
  }

  get extensions(): Readonly<Record<string, unknown>> {
    const keys = this.#node.keys().filter((key) => key.startsWith("x-"));
    return Object.fromEntries(keys.map((key) => [key, this.#node.get(key)]));
  }

  get tags(): readonly string[] {
    const written = asList(this.#node.get("tags"));
    return written.map(String);
  }

  get summary(): string | undefined {
    return this.#node.text("summary");
  }

  get links(): readonly Link[] {
    return readLinks(this.#responses(), this.#reading.references);
  }

  get serverUrl(): string | undefined {
    const server = this.#reading.layout.server(this.#written);
    const defaultOf = (name: string): string => server?.child("variables").child(name).text("default") ?? name;
    const url = server?.text("url")?.replace(/\{([^{}]*)\}/g, (_, name: string) => defaultOf(name));
    const home = this.#reading.files.main.url;
    const resolved = url !== undefined && isRemote(home) && !url.includes("://") && resolveAddress(url, home);
    return resolved && isRemote(resolved) ? publicUrl(resolved) : url;
  }

  responseContent(status: string): readonly MediaType[] {
    const response = this.#reading.layout.response(this.#written, this.#responses().child(status));
    return readShared(response, this.#reading, readContent);
  }

  response(status: string): DocumentedResponse {
    const response = this.#reading.layout.response(this.#written, this.#responses().child(status));
    return readShared(response, this.#reading, readResponse);
  }

  #responses(): Node {
    const written = this.#node.child("responses");
    return unlessUnresolved(() => this.#reading.references.follow(written)) ?? written;
  }

  #securityNode(): Node {
    const own = this.#node.child("security");
    return own.exists ? own : this.#reading.root.child("security");
  }

  #readBody(): RequestBody | undefined {
    const written = this.#reading.layout.requestBody(this.#written);
    if (!written.exists) return undefined;
    if (this.method !== "GET" && this.method !== "HEAD") return readShared(written, this.#reading, readRequestBody);
    if (!isEmptyBody(written, this.#reading)) {
      this.#reading.warn(`A ${this.method} request carries no body, so this one is not tested.`, written.pointer);
    }
    return undefined;
  }
}

function isEmptyBody(written: Node, { references }: Reading): boolean {
  const readSchemas = (): Node[] => {
    const content = references.part(references.follow(written), "content");
    return content.keys().map((name) => references.part(references.part(content, name), "schema"));
  };
  const schemas = unlessUnresolved(readSchemas) ?? [];
  return schemas.length > 0 && schemas.every(({ value }) => allowsNoFields(value));
}

function readRequestBody(node: Node, reading: Reading): RequestBody | undefined {
  if (!node.child("content").exists) reading.warn('A request body without "content" is not tested.', node.pointer);
  const content = readContent(node, reading).filter(({ name, pointer }) => {
    if (!MEDIA_TYPE.test(name)) reading.warn(`"${name}" is not a media type, and is ignored.`, pointer);
    return MEDIA_TYPE.test(name);
  });
  if (node.child("content").keys().length === 0) return undefined;
  return { required: readFlag(node, "required", reading.warn) === true, content, pointer: node.pointer };
}
