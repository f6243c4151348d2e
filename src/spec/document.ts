import type { Schema } from "./schema.ts";

/** Where a parameter travels. */
export type ParameterLocation = "query" | "path" | "header" | "cookie";

/** How a value is written as text. */
export interface Serialization {
  /**
   * An OpenAPI style, or `tabDelimited`. Swagger 2.0 has the three delimited styles in paths and
   * headers too.
   */
  readonly style: string;
  readonly explode: boolean;
  readonly allowReserved: boolean;
}

/** One parameter of an operation. */
export interface Parameter extends Serialization {
  readonly name: string;
  readonly in: ParameterLocation;
  readonly required: boolean;
  readonly allowEmptyValue: boolean;
  readonly schema: Schema;
  /** Set where the parameter has `content` in place of a style. */
  readonly mediaType?: string;
  /**
   * @internal Set for an `in: querystring` parameter, whose value is the whole query and has no
   * name there.
   */
  readonly wholeQuery?: MediaType;
  /** @internal What the router demands of a path parameter's text, as `{id:\d+}` says. */
  readonly routePattern?: string;
  /**
   * @internal Set for a path parameter that is a resource name, such as `kilns/*`. Its slashes are
   * sent as they are.
   */
  readonly resourceName?: string;
  /** Its `example`, then its `examples` by key. */
  readonly examples: readonly unknown[];
  /** @internal Where each of `examples` is written. */
  readonly examplePointers?: readonly string[];
  readonly pointer: string;
}

/** How one field of a form is written. Without `serialization`, its content type decides. */
export interface FieldEncoding {
  readonly contentType?: string;
  readonly serialization?: Serialization;
}

/** One media type of a request or a response. */
export interface MediaType {
  readonly name: string;
  readonly schema: Schema;
  /** Its `example`, then its `examples` by key. */
  readonly examples: readonly unknown[];
  /** @internal Where each of `examples` is written. */
  readonly examplePointers?: readonly string[];
  readonly encoding: Readonly<Record<string, FieldEncoding>>;
  /** @internal How the first parts of a multipart list are written. */
  readonly prefixEncoding?: readonly FieldEncoding[];
  /** @internal How its other parts are written. */
  readonly itemEncoding?: FieldEncoding;
  /** @internal Whether a part without a type is raw bytes, as it is from OpenAPI 3.1 on. */
  readonly hasRawParts?: boolean;
  /** @internal The schema of each item of a stream. */
  readItemSchema?(): Schema | undefined;
  readonly pointer: string;
}

/** The body of an operation. It has no media type only where all that it lists are malformed. */
export interface RequestBody {
  readonly required: boolean;
  readonly content: readonly MediaType[];
  readonly pointer: string;
}

/** A header that the document lists for a response. */
export interface ResponseHeader {
  readonly name: string;
  readonly required: boolean;
  readonly schema: Schema;
  readonly pointer: string;
}

/** What the document says about the answers with one status, or one range of them. */
export interface DocumentedResponse {
  readonly content: readonly MediaType[];
  /**
   * True where a Swagger 2.0 document has no `produces`, so that the names of the media types are a
   * guess.
   */
  readonly hasAssumedTypes: boolean;
  readonly headers: readonly ResponseHeader[];
  readonly pointer: string;
}

/** One scheme that a security entry asks for, with its scopes. */
export interface SecurityScheme {
  readonly id: string;
  readonly type: "apiKey" | "http" | "oauth2" | "openIdConnect" | "other";
  /** Where the credential travels. Mutual TLS and unknown schemes have no such place. */
  readonly carrier?: { readonly in: Exclude<ParameterLocation, "path">; readonly name: string };
  /** The word before the credential in the `Authorization` header, in lower case. */
  readonly prefix?: string;
  readonly scopes: readonly string[];
}

/** Schemes that must all be satisfied. */
export type SecurityEntry = readonly SecurityScheme[];

/** A link from a response to another operation. */
export interface Link {
  readonly operationId: string | undefined;
  /** The target's pointer, where the link names it by `operationRef`. */
  readonly operationRef: string | undefined;
  /** The runtime expression for each parameter of the target. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** The target's body: an expression, or a value with expressions in it. */
  readonly requestBody: unknown;
}

/**
 * One method of one path. Its parts are read on first use, and throw where the document is broken.
 */
export interface Operation {
  /** Unique in the document: the `operationId`, else as in `get /users/{id}`. */
  readonly name: string;
  /** In upper case. */
  readonly method: string;
  /** The template, as the document spells it. */
  readonly path: string;
  readonly pointer: string;
  /** The nearest `servers` entry, with its variables at their defaults. */
  readonly serverUrl: string | undefined;
  readonly parameters: readonly Parameter[];
  readonly requestBody: RequestBody | undefined;
  /** Any one entry is enough. */
  readonly security: readonly SecurityEntry[];
  readonly securityPointer: string;
  /** The keys of `responses`. */
  readonly statuses: readonly string[];
  /** The operation's `x-` keys. */
  readonly extensions: Readonly<Record<string, unknown>>;
  /** @internal */
  readonly tags?: readonly string[];
  /** @internal */
  readonly summary?: string;
  /** @internal The links of its successful responses. */
  readonly links?: readonly Link[];
  /** The media types of the response under one of `statuses`. */
  responseContent(status: string): readonly MediaType[];
  /** @internal The whole response under one of `statuses`. */
  response?(status: string): DocumentedResponse;
  /**
   * @internal Frees what was read of the operation. Parts that are asked for afterwards are new
   * objects.
   */
  release?(): void;
}

/** A part of the document that no case is made for. */
export interface UntestedPart {
  readonly pointer: string;
  readonly reason: string;
}

/** @internal One way in which an operation differs from its old self. */
export interface Difference {
  /** Such as `maxLength differs`. */
  readonly what: string;
  readonly pointer: string | undefined;
}

/** @internal How a document differs from the one that `changedSince` names. */
export interface DocumentChanges {
  readonly base: string;
  /** The operations that are new or differ, by name. */
  readonly changed: ReadonlyMap<string, Difference>;
  /** The names of those that only the base has. */
  readonly removed: readonly string[];
}

/** An OpenAPI document, whatever its version. */
export interface ApiDocument {
  readonly title: string;
  /** The path or URL that it was read from. */
  readonly source: string;
  readonly operations: readonly Operation[];
  /** Webhooks, callbacks, and the parameters and bodies that cannot be sent. */
  readonly untested: readonly UntestedPart[];
  /** @internal The content of the main file, as it was parsed. */
  readonly written?: unknown;
  /** A pointer in the words of a message: with its file and, where known, its line. */
  describePlace(pointer: string): string;
  /** @internal The file that a pointer leads into and, where known, the line and column. */
  locate?(pointer: string): {
    readonly file: string;
    readonly line?: number;
    readonly column?: number;
  };
  /** @internal The `description` of the parameter or schema at a pointer. */
  findDescription?(pointer: string): string | undefined;
  /** @internal The whole document as one text, which `{ snapshot }` loads again. */
  snapshot?(): string;
  /** @internal The paths and URLs of all the files that it was read from. */
  listFiles?(): string[];
  /** @internal Set under `changedSince`. */
  readonly changes?: DocumentChanges;
}
