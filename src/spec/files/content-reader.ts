import { Buffer } from "node:buffer";
import { InputError } from "../../model/errors.ts";
import type { Warn } from "../../model/report.ts";
import { decodeText } from "../../parsing/decode.ts";
import { describeExcess, type ParseLimits } from "../../parsing/limits.ts";
import { type ParsedText, parseWithPlaces } from "../../parsing/parse-text.ts";
import type { LocalFile } from "./local-files.ts";
import type { FileContent } from "./source-file.ts";

/** Bytes are counted before they are decoded, so that a huge or endless input is refused early. */
const MOST_BYTES_PER_CHARACTER = 2;

export type ParsedContent = FileContent & ParsedText;

/** Turns the files of one document into content. The size limit is for all of them together. */
export class ContentReader {
  private bytes = 0;
  private characters = 0;

  constructor(
    private readonly limits: ParseLimits,
    private readonly warn: Warn,
  ) {}

  fromFile(file: LocalFile, name: string): ParsedContent {
    this.countBytes(file.size, name);
    return this.fromText(decodeText(file.read(name), name, this.warn), name);
  }

  async fromStream(stream: AsyncIterable<Uint8Array>, name: string): Promise<ParsedContent> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of stream) {
      this.countBytes(chunk.length, name);
      chunks.push(chunk);
    }
    return this.fromText(decodeText(Buffer.concat(chunks), name, this.warn), name);
  }

  fromText(text: string, name: string): ParsedContent {
    this.characters += text.length;
    if (this.characters > this.limits.yamlCodePointLimit) {
      throw this.buildTooLongError(name);
    }
    if (/^\s*<(!doctype html|html)/i.test(text)) {
      throw new InputError(`${name} is a web page, not JSON or YAML.`);
    }
    return {
      ...parseWithPlaces(text, name, this.limits),
      mayHaveIds: /\$(id|schema|dynamicAnchor|recursiveAnchor)/.test(text),
    };
  }

  private countBytes(count: number, name: string): void {
    this.bytes += count;
    if (this.bytes > this.limits.yamlCodePointLimit * MOST_BYTES_PER_CHARACTER) {
      throw this.buildTooLongError(name);
    }
  }

  private buildTooLongError(name: string): InputError {
    return new InputError(`${name}: ${describeExcess(this.limits, "yamlCodePointLimit")}.`);
  }
}
