import { childPointer } from "../data/pointer.ts";
import { asList, isContainer, isObject, type JsonObject, setOwn } from "../data/values.ts";
import { describeExcess, type ParseLimits } from "./limits.ts";
import { Outline } from "./outline.ts";
import { ParseError } from "./parse-error.ts";
import { parsePlainScalar, rememberSpelling } from "./scalars.ts";

/** What a text holds, and where. */
export interface Tree {
  readonly value: unknown;
  readonly outline: Outline;
  /** The pointers of the keys that a map has more than once. The last value is kept. */
  readonly repeatedKeys: ReadonlySet<string>;
}

interface Anchor {
  readonly value: unknown;
  readonly entry: number;
  /** How many values it stands for. Unknown until its map or list is closed. */
  size?: number;
  /** How many levels of maps and lists it holds. */
  height: number;
}

/** A map or list that is open. */
interface OpenCollection {
  readonly holder: JsonObject | unknown[];
  readonly anchor: Anchor | undefined;
  readonly sizeBefore: number;
  height: number;
  /** The key whose value is being read. */
  key: string | undefined;
  isMerge: boolean;
  /** Keys that came from a merge, which the map may set again. */
  inherited: Set<string> | undefined;
}

/**
 * A long text counts as many values, so that aliases of it cannot get around `maxAliasExpansion`.
 */
const CHARACTERS_PER_VALUE = 16;

/**
 * A no-break space that is used as indentation, or after a colon, would silently become a part of
 * the key.
 */
const NO_BREAK_SPACE_AS_SPACE = /(^-?|:)\u00a0/;

/**
 * Both YAML parsers feed this class, so that they treat limits, aliases, merges and repeated keys
 * alike.
 */
export class TreeBuilder implements Tree {
  value: unknown = null;
  readonly outline = new Outline((entry) => this.keys[entry]);
  readonly repeatedKeys = new Set<string>();
  private readonly keys: (string | undefined)[] = [undefined];
  private readonly frames: OpenCollection[] = [];
  private readonly anchors = new Map<string, Anchor>();
  private top: OpenCollection | undefined;
  private valueCount = 0;
  private aliasedValueCount = 0;
  private aliasCount = 0;

  constructor(readonly limits: ParseLimits) {}

  /** Text that `isPlain` is unquoted, and so may be a number, a boolean, null or the merge key. */
  addScalar(text: string, isPlain: boolean, offset: number, anchor?: string): void {
    const size = 1 + Math.floor(text.length / CHARACTERS_PER_VALUE);
    const isKey = this.expectsKey();
    const value = isPlain && !isKey ? parsePlainScalar(text) : text;
    this.valueCount += size;
    if (anchor !== undefined) {
      this.anchors.set(anchor, { value, entry: 0, size, height: 0 });
    }
    if (isKey) {
      if (isPlain && NO_BREAK_SPACE_AS_SPACE.test(text)) {
        throw new ParseError("A no-break space stands for a space", offset);
      }
      this.startPair(text, isPlain && text === "<<", offset);
      return;
    }
    this.startItem(offset);
    const losesSpelling = value !== null && value !== text && String(value) !== text;
    if (this.top && losesSpelling) {
      rememberSpelling(this.top.holder, this.currentKey(this.top), text);
    }
    this.storeValue(value, 0, offset);
  }

  openCollection(holder: JsonObject | unknown[], offset: number, name?: string): void {
    if (this.expectsKey()) {
      throw new ParseError("A key must be text; quote a value that starts with {{", offset);
    }
    if (this.frames.length >= this.limits.yamlNestingDepthLimit) {
      throw this.buildLimitError("yamlNestingDepthLimit", offset);
    }
    this.startItem(offset);
    const anchor =
      name === undefined ? undefined : { value: holder, entry: this.outline.size, height: 0 };
    if (name !== undefined && anchor) {
      this.anchors.set(name, anchor);
    }
    const sizeBefore = this.valueCount++;
    this.top = {
      holder,
      anchor,
      sizeBefore,
      height: 1,
      key: undefined,
      isMerge: false,
      inherited: undefined,
    };
    this.frames.push(this.top);
  }

  closeCollection(): void {
    const frame = this.frames.pop();
    if (frame === undefined) {
      return;
    }
    this.top = this.frames[this.frames.length - 1];
    if (frame.anchor) {
      Object.assign(frame.anchor, {
        size: this.valueCount - frame.sizeBefore,
        height: frame.height,
      });
    }
    this.storeValue(frame.holder, frame.height, undefined);
  }

  addAlias(name: string, offset: number): void {
    const anchor = this.anchors.get(name);
    if (anchor === undefined) {
      throw new ParseError(`The alias *${name} has no anchor before it`, offset);
    }
    const { value, size, height } = anchor;
    if (size === undefined) {
      throw new ParseError(`The alias *${name} is inside its own anchor; use $ref`, offset);
    }
    if (this.expectsKey()) {
      if (isContainer(value)) {
        throw new ParseError("A key must be text", offset);
      }
      this.startPair(String(value), false, offset);
      return;
    }
    this.valueCount += size;
    this.aliasedValueCount += size;
    if (this.aliasedValueCount > this.limits.maxAliasExpansion) {
      throw this.buildLimitError("maxAliasExpansion", offset);
    }
    this.startItem(offset);
    if (isContainer(value)) {
      const { yamlMaxAliasesForCollections, yamlNestingDepthLimit } = this.limits;
      this.aliasCount++;
      if (this.aliasCount > yamlMaxAliasesForCollections) {
        throw this.buildLimitError("yamlMaxAliasesForCollections", offset);
      }
      if (this.frames.length + height > yamlNestingDepthLimit) {
        throw this.buildLimitError("yamlNestingDepthLimit", offset);
      }
      this.outline.markAsAlias(anchor.entry);
    }
    this.storeValue(value, height, offset);
  }

  buildLimitError(limit: keyof ParseLimits, offset: number): ParseError {
    return new ParseError(describeExcess(this.limits, limit), offset);
  }

  private expectsKey(): boolean {
    return this.top !== undefined && this.top.key === undefined && !Array.isArray(this.top.holder);
  }

  private startPair(key: string, isMerge: boolean, offset: number): void {
    const frame = this.top as OpenCollection;
    frame.key = key;
    frame.isMerge = isMerge;
    this.keys.push(key);
    this.outline.add(offset, this.frames.length);
    if (isMerge || !Object.hasOwn(frame.holder, key)) {
      return;
    }
    const overridesMergedKey = frame.inherited?.delete(key);
    if (!overridesMergedKey) {
      this.repeatedKeys.add(this.currentPath().reduce<string>(childPointer, "#"));
    }
  }

  private startItem(offset: number): void {
    if (!Array.isArray(this.top?.holder)) {
      return;
    }
    this.keys.push(undefined);
    this.outline.add(offset, this.frames.length);
  }

  private storeValue(value: unknown, height: number, offset: number | undefined): void {
    const frame = this.top;
    if (frame === undefined) {
      this.value = value;
      return;
    }
    if (height >= frame.height) {
      frame.height = height + 1;
    }
    if (Array.isArray(frame.holder)) {
      frame.holder.push(value);
    } else if (frame.isMerge) {
      this.merge(frame, value, offset);
    } else {
      setOwn(frame.holder, frame.key as string, value);
    }
    frame.key = undefined;
  }

  private merge(frame: OpenCollection, sources: unknown, offset: number | undefined): void {
    frame.inherited ??= new Set();
    for (const source of asList(sources)) {
      if (!isObject(source)) {
        throw new ParseError(
          "<< takes a map or a list of maps",
          offset ?? this.outline.findOffset(this.currentPath()),
        );
      }
      for (const key of Object.keys(source)) {
        if (Object.hasOwn(frame.holder, key)) {
          continue;
        }
        setOwn(frame.holder as JsonObject, key, source[key]);
        frame.inherited.add(key);
      }
    }
  }

  private currentPath(): string[] {
    return this.frames.map((frame) => this.currentKey(frame));
  }

  private currentKey({ holder, key }: OpenCollection): string {
    return key ?? String((holder as unknown[]).length);
  }
}
