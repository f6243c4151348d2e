import { lazy } from "../../data/collections.ts";
import type { TextPosition } from "../../parsing/lines.ts";
import type { ParsedText } from "../../parsing/parse-text.ts";
import { Node } from "../node.ts";
import { indexResources } from "./resources.ts";

export interface FileContent {
  readonly value: unknown;
  /**
   * Most files have no `$id`, `$schema` or dynamic anchor, and their schemas are read with no walk
   * over the file.
   */
  readonly mayHaveIds: boolean;
  readonly warnings?: ParsedText["warnings"];
  readonly locate?: (pointer: string) => TextPosition;
  /** Set once an overlay has changed the value: the file and the place where a part is written. */
  readonly findOrigin?: (pointer: string) => Origin;
}

export interface Origin {
  readonly file: SourceFile;
  /** A JSON pointer within that file, as it was written. */
  readonly pointer: string;
}

/** One file of a document. */
export class SourceFile {
  readonly root: Node;
  readonly resources = lazy(() => indexResources(this.root, this.url));

  constructor(
    /** The base of its relative references. */
    readonly url: URL,
    /** What messages call it. */
    readonly name: string,
    /**
     * The part of its pointers before the `#`. It is empty for the main file; for others, a
     * relative path or a URL.
     */
    readonly label: string,
    readonly content: FileContent,
  ) {
    this.root = new Node(content.value, `${label}#`);
  }
}

/** The files of a document, as references see them. */
export interface FileSet {
  readonly main: SourceFile;
  /** The file that a pointer leads into. */
  findFileByPointer(pointer: string): SourceFile;
  /** The file at `url`, or why `from` cannot have it. */
  open(url: URL, from: SourceFile): SourceFile | string;
  describePlace(pointer: string): string;
}
