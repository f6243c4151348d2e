import * as fc from "fast-check";
import { stringify } from "yaml";
import { stringifyJson } from "../../src/data/json.ts";
import { isContainer, setOwn } from "../../src/data/values.ts";

const ODD_VALUES = [
  ...[
    null,
    true,
    false,
    0,
    -1,
    0.5,
    1e308,
    2 ** 31,
    10n ** 30n,
    "",
    " ",
    "5",
    "true",
    "é\u0000\ud800",
    "(",
    "{",
    "%",
  ],
  ...[
    "array",
    "object",
    "null",
    "file",
    "path",
    "body",
    "formData",
    "querystring",
    "deepObject",
    "__proto__",
  ],
  ...[[], {}, [null], [[]], [{}], ["a", 1], { a: null }, { toString: 1 }, [{ toString: 1 }]],
  ...["#", "#/paths", "#/info/title", "#/gone", "gone.yaml", ".", "%"].map(($ref) => ({ $ref })),
];

const ODD_KEYS = (
  "$ref $id $anchor $dynamicRef __proto__ constructor << type format enum const default example examples required " +
  "items properties additionalProperties allOf oneOf anyOf not if discriminator xml minimum multipleOf minLength " +
  "minItems pattern nullable readOnly in name style schema content encoding parameters security servers"
).split(" ");

const index = fc.nat().map((n) => n * 7919);
const edit = fc.record({
  kind: fc.constantFrom("remove", "replace", "add", "rename", "transplant", "refer"),
  at: fc.noBias(index),
  from: fc.noBias(index),
  key: fc.constantFrom(...ODD_KEYS),
  value: fc.constantFrom(...ODD_VALUES),
});

function slotsIn(holder, pointer = "#") {
  return Object.keys(holder).flatMap((key) => {
    const slot = { holder, key, pointer: `${pointer}/${key.replaceAll("/", "~1")}` };
    return isContainer(holder[key]) ? [slot, ...slotsIn(holder[key], slot.pointer)] : [slot];
  });
}

function apply(root, { kind, at, from, key, value }) {
  const slots = slotsIn(root);
  const [slot, donor] = [at, from].map((n) => slots[n % slots.length]);
  if (slot === undefined) {
    return;
  }
  const isList = Array.isArray(slot.holder);
  const made = {
    transplant: donor.holder[donor.key],
    refer: { $ref: donor.pointer },
    rename: slot.holder[slot.key],
  };
  if (kind === "remove" && isList) {
    slot.holder.splice(Number(slot.key), 1);
  } else if ((kind === "remove" || kind === "rename") && !isList) {
    delete slot.holder[slot.key];
  }
  const target = (kind === "add" || kind === "rename") && !isList ? key : slot.key;
  if (kind !== "remove") {
    setOwn(slot.holder, target, structuredClone(made[kind] ?? value));
  }
}

/** The content with a few parts removed, moved, or replaced by odd ones. */
export function mutatedContent(content) {
  return fc.array(edit, { minLength: 1, maxLength: 5 }).map((edits) => {
    const copy = structuredClone(content);
    for (const one of edits) {
      apply(copy, one);
    }
    return copy;
  });
}

const damage = fc.record({
  at: fc.noBias(index),
  removed: fc.constantFrom(0, 1, 5, Infinity),
  inserted: fc.constantFrom(
    ..."\0\t\n\r \"'{[]}:,#&*!|-\xff\xe9".split(""),
    "",
    "---\n",
    "*a",
    "<<: ",
  ),
});

/** A file: the content mutated, or else its bytes damaged. */
export function mutatedFile(content) {
  const save = fc.constantFrom(stringify, stringifyJson);
  const damaged = fc.tuple(save, damage).map(([write, { at, removed, inserted }]) => {
    const text = write(content);
    const start = at % text.length;
    return Buffer.from(text.slice(0, start) + inserted + text.slice(start + removed), "latin1");
  });
  return fc.oneof(
    fc.tuple(save, mutatedContent(content)).map(([write, mutated]) => write(mutated)),
    damaged,
  );
}
