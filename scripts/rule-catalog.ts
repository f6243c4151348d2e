// Writes the tables of docs/rules.md from the code. A test fails when they are out of date.
import "reflect-metadata";
import { resolveConfig } from "../src/config/config.ts";
import { createContainer } from "../src/container.ts";
import { createScope } from "../src/jobs/job.ts";
import { ruleCatalog } from "../src/providers/rule-catalog.ts";
import { shortId } from "../src/rules/rule-ids.ts";
import { RuleSet } from "../src/rules/rule-set.ts";

export const PAGE = `${import.meta.dir}/../docs/rules.md`;

/** The page with a current table after each `<!-- catalog: GROUP -->`. */
export function withCatalog(page: string): string {
  const entries = ruleCatalog(createScope(createContainer(), resolveConfig()).resolve(RuleSet).all);
  return page.replace(
    /^(<!-- catalog: (\w+) -->\n)(\|.*\n)*/gm,
    (_, mark: string, wanted: string) => {
      const rows = entries
        .filter(({ group }) => group === wanted)
        .map(
          ({ name, keywords, id }) =>
            `| ${name} | ${keywords.map((keyword) => `\`${keyword}\``).join(", ")} | \`${shortId(id)}\` |\n`,
        );
      return `${mark}| Name | Keywords | Id |\n|---|---|---|\n${rows.join("")}`;
    },
  );
}

if (import.meta.main) {
  await Bun.write(PAGE, withCatalog(await Bun.file(PAGE).text()));
}
