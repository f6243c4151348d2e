import { afterAll } from "bun:test";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** Call once in a test file. The result writes files into a new folder, which goes when the file's tests end. */
export function scratchFolders() {
  const home = realpathSync(mkdtempSync(join(tmpdir(), "testgen-files-")));
  afterAll(() => rmSync(home, { recursive: true, force: true }));
  return (files: Record<string, unknown> = {}) => {
    const folder = mkdtempSync(join(home, "case-"));
    for (const [name, content] of Object.entries(files)) {
      const isSaved = typeof content === "string" || content instanceof Uint8Array;
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), isSaved ? content : JSON.stringify(content, null, 2));
    }
    return folder;
  };
}
