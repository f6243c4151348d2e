import { join } from "node:path";
import { $ } from "bun";
import { cached } from "./install.ts";
import { CHECKOUT, type Workspace } from "./workspace.ts";

/** The release that today's code is compared with. */
export const RELEASE = { version: "1.0.0", commit: "22eac33" };

/**
 * Builds the release from the repository's history with the same Bun as today's code, and gives its
 * binary.
 */
export async function buildRelease(workspace: Workspace): Promise<string> {
  const { cache, releaseBinary } = workspace.options;
  if (releaseBinary !== undefined) {
    return releaseBinary;
  }
  const source = await cached(cache, `source-${RELEASE.commit}`, async (folder) => {
    await $`git archive --output ${folder}/source.tar ${RELEASE.commit}`.cwd(CHECKOUT);
    await $`tar xf source.tar && ${process.execPath} install --frozen-lockfile --ignore-scripts`
      .cwd(folder)
      .quiet();
  });
  const out = workspace.newFolder();
  await $`${process.execPath} scripts/build.ts --binary-only --out ${out}`.cwd(source).quiet();
  return join(out, "openapi-testgen");
}
