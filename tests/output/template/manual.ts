import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../support/cli.ts";

export const page = readFileSync(join(ROOT, "docs/test-code.md"), "utf8");

/** The code blocks of the manual's page. One with a title shows that file, or a part of it. */
export const blocks = [...page.matchAll(/^```(\w+)(?: title="(.+)")?\n([\s\S]*?)^```$/gm)].map(
  ([, language, title, text]) => ({ language, title, text }),
);

export const shownFile = (name) => blocks.find(({ title }) => title === name).text;
