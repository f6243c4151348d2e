import { SourceFile } from "./files/source-file.ts";
import { Node } from "./node.ts";
import { References } from "./references.ts";
import type { Schema } from "./schema.ts";
import { SchemaReader } from "./schema-reader.ts";

/** Reads a schema that is not part of a document. Its references start at `root`. */
export function readLoneSchema(written: unknown, root: unknown = written): Schema {
  const main = new SourceFile(new URL("file:///schema"), "schema", "", {
    value: root,
    mayHaveIds: written === root,
  });
  const references = new References({
    main,
    findFileByPointer: () => main,
    open: () => "a schema on its own reads no files",
    describePlace: (pointer) => pointer,
  });
  return new SchemaReader(references, 2020, () => {}).read(new Node(written, "#"));
}
