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
import { type ReadContext, readFlag, readShared } from "./read-context.ts";
import { readLinks } from "./read-links.ts";
import { readParameters } from "./read-parameters.ts";
import { readResponse } from "./read-responses.ts";
import { readSecurity } from "./read-security.ts";
import { unlessUnresolved } from "./references.ts";

const MEDIA_TYPE = /^[\w*.+!#$&^-]+\/[\w*.+!#$&^-]+\s*(;[\x20-\x7e]*)?$/;

export class DocumentOperation implements Operation {
  readonly method: string;
  readonly path: string;
  readonly #written: PathOperation;
  readonly #node: Node;
  readonly #context: ReadContext;
  #parameters: readonly Parameter[] | undefined;
  #body: { readonly requestBody: RequestBody | undefined } | undefined;
  #security: readonly SecurityEntry[] | undefined;
  #statuses: readonly string[] | undefined;

  constructor(
    readonly name: string,
    written: PathOperation,
    context: ReadContext,
  ) {
    this.method = written.method;
    this.path = written.path;
    this.#written = written;
    this.#node = written.operation;
    this.#context = context;
  }

  get pointer(): string {
    return this.#node.pointer;
  }

  get parameters(): readonly Parameter[] {
    this.#parameters ??= readParameters(this.#written, this.#context);
    return this.#parameters;
  }

  get requestBody(): RequestBody | undefined {
    this.#body ??= { requestBody: this.#readBody() };
    return this.#body.requestBody;
  }

  get security(): readonly SecurityEntry[] {
    this.#security ??= readSecurity(this.#securityNode(), this.#context);
    return this.#security;
  }

  get securityPointer(): string {
    return this.#securityNode().pointer;
  }

  get statuses(): readonly string[] {
    this.#statuses ??= this.#responses().keys();
    return this.#statuses;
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
    return readLinks(this.#responses(), this.#context.references);
  }

  get serverUrl(): string | undefined {
    const server = this.#context.adapter.server(this.#written);
    if (server === undefined) {
      return undefined;
    }
    const readDefault = (name: string): string =>
      server.child("variables").child(name).text("default") ?? name;
    const url = server
      .text("url")
      ?.replace(/\{([^{}]*)\}/g, (_, name: string) => readDefault(name));
    return url === undefined ? undefined : resolveServerUrl(url, this.#context.files.main.url);
  }

  responseContent(status: string): readonly MediaType[] {
    const response = this.#context.adapter.response(this.#written, this.#responses().child(status));
    return readShared(response, this.#context, readContent);
  }

  response(status: string): DocumentedResponse {
    const response = this.#context.adapter.response(this.#written, this.#responses().child(status));
    return readShared(response, this.#context, readResponse);
  }

  release(): void {
    this.#parameters = undefined;
    this.#body = undefined;
    this.#security = undefined;
    this.#statuses = undefined;
    this.#context.inlineParts.forget();
  }

  #responses(): Node {
    const written = this.#node.child("responses");
    return unlessUnresolved(() => this.#context.references.follow(written)) ?? written;
  }

  #securityNode(): Node {
    const own = this.#node.child("security");
    return own.exists ? own : this.#context.root.child("security");
  }

  #readBody(): RequestBody | undefined {
    const written = this.#context.adapter.requestBody(this.#written);
    if (!written.exists) {
      return undefined;
    }
    if (this.method !== "GET" && this.method !== "HEAD") {
      return readShared(written, this.#context, readRequestBody);
    }
    if (!isEmptyBody(written, this.#context)) {
      this.#context.warn(
        `A ${this.method} request carries no body, so this one is not tested.`,
        written.pointer,
      );
    }
    return undefined;
  }
}

/**
 * In a document that was downloaded, a relative server URL starts at the document's own address.
 */
function resolveServerUrl(url: string, documentUrl: URL): string {
  if (!isRemote(documentUrl) || url.includes("://")) {
    return url;
  }
  const resolved = resolveAddress(url, documentUrl);
  return resolved && isRemote(resolved) ? publicUrl(resolved) : url;
}

function isEmptyBody(written: Node, { references }: ReadContext): boolean {
  const readSchemas = (): Node[] => {
    const content = references.part(references.follow(written), "content");
    return content.keys().map((name) => references.part(references.part(content, name), "schema"));
  };
  const schemas = unlessUnresolved(readSchemas) ?? [];
  return schemas.length > 0 && schemas.every(({ value }) => allowsNoFields(value));
}

function readRequestBody(node: Node, context: ReadContext): RequestBody | undefined {
  if (!node.child("content").exists) {
    context.warn('A request body without "content" is not tested.', node.pointer);
  }
  const content = readContent(node, context).filter(({ name, pointer }) => {
    if (!MEDIA_TYPE.test(name)) {
      context.warn(`"${name}" is not a media type, and is ignored.`, pointer);
    }
    return MEDIA_TYPE.test(name);
  });
  if (node.child("content").keys().length === 0) {
    return undefined;
  }
  return {
    required: readFlag(node, "required", context.warn) === true,
    content,
    pointer: node.pointer,
  };
}
