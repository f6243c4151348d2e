import { expect, test } from "bun:test";
import { namesIn, operation, project, TOO_HIGH, TOO_LOW, WRONG_TYPE } from "../output/project.ts";

test("prune keeps a saved case that only the budget leaves out, and removes one whose constraint is gone", async () => {
  const app = project({ "/a": operation("a", { minimum: 1, maximum: 100 }) });
  await app.run();
  expect(namesIn(app.data().a)).toEqual([WRONG_TYPE, TOO_HIGH, TOO_LOW]);

  app.setPaths({ "/a": operation("a", { maximum: 100 }) });
  const { stderr } = await app.run("prune=true", "--setting=maxTestCasesPerOperation=1");
  expect(stderr).toContain("maxTestCasesPerOperation");
  expect(namesIn(app.data().a)).toEqual([WRONG_TYPE, TOO_HIGH]);
});
