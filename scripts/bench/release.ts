import { join } from "node:path";
import { $ } from "bun";
import { cached } from "./install.ts";
import { CHECKOUT, type Workspace } from "./workspace.ts";

interface Release {
  readonly version: string;
  readonly commit: string;
}

/** Generation is compared with the first release, and a run with the last. */
export const FIRST_RELEASE: Release = { version: "1.0.0", commit: "22eac33" };
export const LAST_RELEASE: Release = { version: "1.1.0", commit: "abd0bac" };

/**
 * Builds a release from the repository's history with the same Bun as today's code, and gives its
 * binary.
 */
export async function buildRelease({ commit }: Release, workspace: Workspace): Promise<string> {
  const source = await cached(workspace.options.cache, `source-${commit}`, async (folder) => {
    await $`git archive --output ${folder}/source.tar ${commit}`.cwd(CHECKOUT);
    await $`tar xf source.tar && ${process.execPath} install --frozen-lockfile --ignore-scripts`
      .cwd(folder)
      .quiet();
  });
  const out = workspace.newFolder();
  await $`${process.execPath} scripts/build.ts --binary-only --out ${out}`.cwd(source).quiet();
  return join(out, "openapi-testgen");
}
