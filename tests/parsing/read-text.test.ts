import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { decodeText } from "../../src/parsing/decode.ts";
import { readText } from "../../src/parsing/read-text.ts";
import { folderWith } from "../support/scratch.ts";

const TEXT = "title: Café “𝄞” 5 €\n";

const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) =>
  Buffer.from(Uint32Array.from(text, (char: string) => char.codePointAt(0)).buffer);

describe.each([
  ["with a byte-order mark", "\uFEFF"],
  ["without one", ""],
])("%s", (_, mark) => {
  test.each([
    ["UTF-8", (text) => Buffer.from(text)],
    ["UTF-16 LE", utf16],
    ["UTF-16 BE", (text) => utf16(text).swap16()],
    ["UTF-32 LE", utf32],
    ["UTF-32 BE", (text) => utf32(text).swap32()],
  ])("%s is read without a warning", (_, encode) => {
    const warnings = [];
    const path = join(folderWith({ api: encode(mark + TEXT) }), "api");
    expect(readText(path, (message) => warnings.push(message))).toBe(TEXT);
    expect(warnings).toEqual([]);
  });
});

test("Windows-1252 is read, with a warning at its first byte", () => {
  const warnings = [];
  const bytes = Buffer.from("a: 1\nb: Caf\xe9 \x93x\x94 \x80\x9f", "latin1");
  expect(decodeText(bytes, "api.yaml", (message) => warnings.push(message))).toBe(
    "a: 1\nb: Café “x” €Ÿ",
  );
  expect(warnings).toEqual([expect.stringMatching(/^api\.yaml:2:7: .*Windows-1252/)]);
});

test("one stray byte does not spoil the UTF-8 around it", () => {
  expect(
    decodeText(
      Buffer.concat([Buffer.from("Zoë "), Buffer.from([0x96]), Buffer.from(" 東京")]),
      "f",
    ),
  ).toBe("Zoë – 東京");
});

test("a compressed file is refused", () => {
  expect(() => decodeText(Bun.gzipSync(TEXT), "api.gz")).toThrow(
    "Cannot read api.gz: it is not text.",
  );
});

test("a missing file and a folder are named, with the cause", () => {
  const folder = folderWith();
  expect(() => readText(join(folder, "gone"))).toThrow(/gone: there is no such file/);
  expect(() => readText(folder)).toThrow("it is a folder");
});
