import { childPointer } from "../data/pointer.ts";
import { asList, isContainer, isObject, type JsonObject, setOwn } from "../data/values.ts";
import { describeExcess, type ParseLimits } from "./limits.ts";
import { Outline } from "./outline.ts";
import { plainValue, rememberSpelling } from "./scalars.ts";
import { TextFault } from "./text-fault.ts";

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
  height: number;
}

interface Frame {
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

/** So that an alias of a long text counts for as much as a list of that length in bytes. */
const CHARACTERS_PER_VALUE = 16;

/** As indentation or after a colon it would silently become a part of the key. */
const NO_BREAK_SPACE_AS_SPACE = /(^-?|:)\u00a0/;

/** Makes values of what a YAML parser meets, so that limits, aliases, merges and repeated keys are handled once. */
export class TreeBuilder implements Tree {
  value: unknown = null;
  readonly outline = new Outline((entry) => this.keys[entry]);
  readonly repeatedKeys = new Set<string>();
  private readonly keys: (string | undefined)[] = [undefined];
  private readonly frames: Frame[] = [];
  private readonly anchors = new Map<string, Anchor>();
  private top: Frame | undefined;
  private size = 0;
  private expansion = 0;
  private aliases = 0;

  constructor(readonly limits: ParseLimits) {}

  /** Text that `isPlain` is unquoted, and so may be a number, a boolean, null or the merge key. */
  scalar(text: string, isPlain: boolean, offset: number, anchor?: string): void {
    const size = 1 + Math.floor(text.length / CHARACTERS_PER_VALUE);
    const isKey = this.expectsKey();
    const value = isPlain && !isKey ? plainValue(text) : text;
    this.size += size;
    if (anchor !== undefined) this.anchors.set(anchor, { value, entry: 0, size, height: 0 });
    if (isKey) {
      if (isPlain && NO_BREAK_SPACE_AS_SPACE.test(text))
        throw new TextFault("A no-break space stands for a space", offset);
      this.startPair(text, isPlain && text === "<<", offset);
      return;
    }
    this.startItem(offset);
    if (this.top && value !== null && value !== text && String(value) !== text) {
      rememberSpelling(this.top.holder, this.currentKey(this.top), text);
    }
    this.put(value, 0, offset);
  }

  open(holder: JsonObject | unknown[], offset: number, name?: string): void {
    if (this.expectsKey()) throw new TextFault("A key must be text; quote a value that starts with {{", offset);
    if (this.frames.length >= this.limits.yamlNestingDepthLimit) throw this.excess("yamlNestingDepthLimit", offset);
    this.startItem(offset);
    const anchor = name === undefined ? undefined : { value: holder, entry: this.outline.size, height: 0 };
    if (name !== undefined && anchor) this.anchors.set(name, anchor);
    const sizeBefore = this.size++;
    this.top = { holder, anchor, sizeBefore, height: 1, key: undefined, isMerge: false, inherited: undefined };
    this.frames.push(this.top);
  }

  close(): void {
    const frame = this.frames.pop();
    if (frame === undefined) return;
    this.top = this.frames[this.frames.length - 1];
    if (frame.anchor) Object.assign(frame.anchor, { size: this.size - frame.sizeBefore, height: frame.height });
    this.put(frame.holder, frame.height, undefined);
  }

  alias(name: string, offset: number): void {
    const anchor = this.anchors.get(name);
    if (anchor === undefined) throw new TextFault(`The alias *${name} has no anchor before it`, offset);
    const { value, size, height } = anchor;
    if (size === undefined) throw new TextFault(`The alias *${name} is inside its own anchor; use $ref`, offset);
    if (this.expectsKey()) {
      if (isContainer(value)) throw new TextFault("A key must be text", offset);
      this.startPair(String(value), false, offset);
      return;
    }
    this.size += size;
    this.expansion += size;
    if (this.expansion > this.limits.maxAliasExpansion) throw this.excess("maxAliasExpansion", offset);
    this.startItem(offset);
    if (isContainer(value)) {
      const { yamlMaxAliasesForCollections, yamlNestingDepthLimit } = this.limits;
      if (++this.aliases > yamlMaxAliasesForCollections) throw this.excess("yamlMaxAliasesForCollections", offset);
      if (this.frames.length + height > yamlNestingDepthLimit) throw this.excess("yamlNestingDepthLimit", offset);
      this.outline.aliasOf(anchor.entry);
    }
    this.put(value, height, offset);
  }

  excess(limit: keyof ParseLimits, offset: number): TextFault {
    return new TextFault(describeExcess(this.limits, limit), offset);
  }

  private expectsKey(): boolean {
    return this.top !== undefined && this.top.key === undefined && !Array.isArray(this.top.holder);
  }

  private startPair(key: string, isMerge: boolean, offset: number): void {
    const frame = this.top as Frame;
    frame.key = key;
    frame.isMerge = isMerge;
    this.keys.push(key);
    this.outline.add(offset, this.frames.length);
    if (!isMerge && Object.hasOwn(frame.holder, key) && !frame.inherited?.delete(key)) {
      this.repeatedKeys.add(this.steps().reduce<string>(childPointer, "#"));
    }
  }

  private startItem(offset: number): void {
    if (!Array.isArray(this.top?.holder)) return;
    this.keys.push(undefined);
    this.outline.add(offset, this.frames.length);
  }

  private put(value: unknown, height: number, offset: number | undefined): void {
    const frame = this.top;
    if (frame === undefined) {
      this.value = value;
      return;
    }
    if (height >= frame.height) frame.height = height + 1;
    if (Array.isArray(frame.holder)) frame.holder.push(value);
    else if (frame.isMerge) this.merge(frame, value, offset);
    else setOwn(frame.holder, frame.key as string, value);
    frame.key = undefined;
  }

  private merge(frame: Frame, sources: unknown, offset: number | undefined): void {
    frame.inherited ??= new Set();
    for (const source of asList(sources)) {
      if (!isObject(source)) {
        throw new TextFault("<< takes a map or a list of maps", offset ?? this.outline.offsetOf(this.steps()));
      }
      for (const key of Object.keys(source)) {
        if (Object.hasOwn(frame.holder, key)) continue;
        setOwn(frame.holder as JsonObject, key, source[key]);
        frame.inherited.add(key);
      }
    }
  }

  private steps(): string[] {
    return this.frames.map((frame) => this.currentKey(frame));
  }

  private currentKey({ holder, key }: Frame): string {
    return key ?? String((holder as unknown[]).length);
  }
}
