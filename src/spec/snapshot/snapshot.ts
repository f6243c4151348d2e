import { Buffer } from "node:buffer";
import { gunzipSync, gzipSync } from "node:zlib";
import { InputError } from "../../model/errors.ts";
import type { ParseLimits } from "../../parsing/limits.ts";
import { isRemote, publicUrl, withoutUser } from "../files/address.ts";
import { DocumentFiles } from "../files/document-files.ts";
import { SourceFile } from "../files/source-file.ts";
import type { ReadContext } from "../read-context.ts";
import { findReferences } from "../written-references.ts";
import { packValue, unpackValue } from "./packed-values.ts";

/** UTF-8 takes up to this many bytes for what counts as one character. */
const MOST_BYTES_PER_CHARACTER = 3;

interface SavedFile {
  readonly url: string;
  readonly name: string;
  readonly label: string;
  /** The URLs by which references reach it. */
  readonly addresses: readonly string[];
  readonly mayHaveIds: boolean;
  readonly packed: unknown;
}

/** Reports are kept, so a later release has to read this form too. */
interface Snapshot {
  readonly version: 1;
  readonly files: readonly [main: SavedFile, ...others: SavedFile[]];
}

/** Every file of a document as it is after the overlays, as base64 text. Lines are not kept. */
export function takeSnapshot({ files, references }: ReadContext): string {
  // Looking for a target is what reads its file.
  for (const file of files.all()) {
    for (const { reference, from } of findReferences(file.root)) {
      references.find(reference, from);
    }
  }
  const addresses = files.listAddresses();
  const save = (file: SourceFile): SavedFile => {
    const { url, name, label, content } = file;
    const known = addresses.get(file) ?? [];
    // The query of the URL that the user gave may hold a secret.
    const reachedBy = file === files.main ? known.filter((one) => !one.includes("?")) : known;
    return {
      url: isRemote(url) ? publicUrl(url) : url.href,
      name,
      label,
      addresses: reachedBy.filter((address) => /^(https?|file):/.test(address)),
      mayHaveIds: content.mayHaveIds,
      packed: packValue(content.value),
    };
  };
  const others = [...files.all()].filter((file) => file !== files.main);
  const snapshot: Snapshot = { version: 1, files: [save(files.main), ...others.map(save)] };
  const text = JSON.stringify(snapshot, (key, value: unknown) =>
    typeof value === "string" && key !== "pattern" ? withoutUser(value) : value,
  );
  return gzipSync(text).toString("base64");
}

/** The files of a snapshot. Their references lead to neither the disk nor the network. */
export function restoreSnapshot(text: string, limits: ParseLimits): DocumentFiles {
  try {
    const maxOutputLength = limits.yamlCodePointLimit * MOST_BYTES_PER_CHARACTER;
    const bytes = gunzipSync(Buffer.from(text, "base64"), { maxOutputLength });
    const snapshot = JSON.parse(bytes.toString()) as Snapshot;
    if (snapshot.version !== 1) {
      throw new InputError("The saved document was written by a later release.");
    }
    const [main] = snapshot.files;
    const files = new DocumentFiles(restoreFile(main));
    for (const saved of snapshot.files) {
      files.keep(saved === main ? files.main : restoreFile(saved), saved.addresses);
    }
    return files;
  } catch (thrown) {
    throw thrown instanceof InputError
      ? thrown
      : new InputError("The saved document is damaged, or too large to be read.");
  }
}

function restoreFile({ url, name, label, mayHaveIds, packed }: SavedFile): SourceFile {
  return new SourceFile(new URL(url), name, label, { value: unpackValue(packed), mayHaveIds });
}
