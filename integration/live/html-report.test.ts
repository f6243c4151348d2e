import { afterAll, expect, test } from "bun:test";
import { join } from "node:path";
import { countVerdicts } from "../../src/run/report/run-report.ts";
import { HtmlReporter } from "../../src/run/reporters/html-reporter.ts";
import { CAP, documentWithReads, forgetMaximumAt } from "../../tests/run/findings/support.ts";
import { HOSTILE, HOSTILE_DOCUMENT } from "../../tests/run/hostile-document.ts";
import { run, serve, stopServers } from "../../tests/run/support.ts";
import { launchChromium, openReport } from "./browser.ts";

const DOCUMENT = documentWithReads(["films", "rooms", "seats"], (name) => ({
  parameters: [CAP],
  tags: [name === "films" ? "On Screen" : "house"],
}));

/** It forgets a maximum for films, crashes on a room that only a probe asks for, and has no seats. */
function answer(request) {
  if (request.path === "/rooms" && request.query.cap === "-1") {
    return new Response('{"id":9007199254740993,"why":["a, {b}"]}', { status: 500 });
  }
  const status = request.path === "/seats" ? 404 : forgetMaximumAt("films")(request);
  return status === 200 ? Response.json(["The Long Queue"]) : status;
}

const { cwd: folder, report: small } = await run(DOCUMENT, serve(answer).url, [
  ...["--report", "html=cinema.html", "--skip-check", "undocumented-status"],
]);
const CINEMA = join(folder, "cinema.html");
const browser = await launchChromium();

afterAll(async () => {
  stopServers();
  await browser.close();
});

async function listed(page) {
  await page.locator("#count", { hasText: "cases" }).waitFor();
  return page.locator("#cases summary .name").allTextContents();
}

test("the page opens on the reach and the findings, and asks the network for nothing", async () => {
  const { page, troubles } = await openReport(browser, CINEMA);
  expect((await page.locator("h2:visible").allTextContents()).slice(0, 2)).toEqual([
    expect.stringContaining("2 of 3"),
    "Findings",
  ]);
  await page.locator(".finding:has(.failed) .name").click();
  expect(await page.locator(".finding .detail").innerText()).toMatch(
    /api\.json:1.*cap=11.*200.*curl -i/s,
  );
  await listed(page);
  expect(await page.locator(".tile strong").allTextContents()).toEqual(["1", "4", "0", "7"]);
  expect([await page.locator(".cell.failed").count(), troubles]).toEqual([2, []]);
});

test("the filters and the search narrow the list", async () => {
  const { page } = await openReport(browser, CINEMA);
  await page.getByRole("button", { name: "7 Passed" }).click();
  expect(await listed(page)).toHaveLength(7);
  await page.locator("#kind").selectOption("Range");
  expect(await listed(page)).toEqual([
    "Invalid Query cap parameter: Out Of Maximum Boundary Number",
  ]);
  await page.getByRole("button", { name: "Clear" }).click();
  await page.getByLabel("Filter").fill("MAXIMUM films");
  expect(await page.getByRole("status").textContent()).toBe("1 of 12 cases");
});

test.each([
  ['tag:"on screen"', ["#2"], ["GET /films"], "4 of 12 cases"],
  ["/rooms", ["#1"], ["GET /rooms"], "4 of 12 cases"],
  ["check:accepted-invalid", ["#2"], ["GET /films"], "1 of 12 cases"],
  ["check:server-error crashes", ["#1"], ["GET /rooms"], "0 of 12 cases"],
])("the filter %s narrows the findings, the map and the cases", async (text, ...expected) => {
  const { page } = await openReport(browser, CINEMA);
  await listed(page);
  await page.getByLabel("Filter").fill(text);
  expect([
    await page.locator(".finding:visible .number").allTextContents(),
    await page.locator("#map tbody th").allTextContents(),
    await page.getByRole("status").textContent(),
  ]).toEqual(expected);
});

test("an operation whose cases pass leads to its crash, whose link survives a reload", async () => {
  const { page, troubles } = await openReport(browser, CINEMA);
  await page.getByRole("button", { name: "GET /rooms, Probes" }).click();
  expect(await page.locator("#operation-panel").innerText()).toMatch(/got a 5xx.*500/s);
  await page.locator("#operation-panel a").click();
  await page.reload();
  const detail = page.locator(".finding[open] .detail");
  expect(await detail.innerText()).toContain("Under --fail-on server-error it fails the run.");
  expect([await detail.locator("pre").nth(1).textContent(), troubles]).toEqual([
    '{\n  "id": 9007199254740993,\n  "why": [\n    "a, {b}"\n  ]\n}',
    [],
  ]);
});

test("what is left behind has a heading, and its command is copied without the clipboard API", async () => {
  const left = {
    description: "pot /pots/1",
    reason: "It is locked.",
    isCertain: true,
    curl: "curl -X DELETE pot",
  };
  const report = {
    ...small,
    title: " ",
    cleanUp: { ...small.cleanUp, made: 1, leftBehind: [left] },
  };
  const path = join(folder, "left.html");
  await Bun.write(path, [...(await new HtmlReporter().render(report))].join(""));
  const { page } = await openReport(browser, path);
  expect(await page.locator("h1").textContent()).toBe(`The API at ${small.baseUrl}`);
  expect(await page.locator("#left-section").innerText()).toMatch(
    /^Left behind: 1.*not as the run found it/s,
  );

  // A page that comes over plain HTTP lacks it.
  await page.evaluate(() => delete Navigator.prototype.clipboard);
  await page.locator("#left summary").click();
  await page.getByRole("button", { name: "Copy" }).click();
  await page.getByLabel("Filter").press("ControlOrMeta+V");
  expect(await page.getByLabel("Filter").inputValue()).toBe(left.curl);
});

test("the keyboard alone leads from the map to a response, and to the search", async () => {
  const { page } = await openReport(browser, CINEMA);
  const press = async (...keys) => {
    for (const key of keys) {
      await page.keyboard.press(key);
    }
  };
  await page.locator(".tile").last().focus();
  await press("Tab", ...Array(5).fill("ArrowRight"));
  expect(await page.locator(":focus").getAttribute("aria-label")).toBe(
    "GET /films, Range: 1 of 1 failed",
  );
  await press("Enter", "Enter");
  await page.locator("#cases").getByText('"The Long Queue"').waitFor();
  await press("/", "1", "1");
  expect([await page.getByLabel("Filter").inputValue(), await listed(page)]).toMatchObject([
    "11",
    { length: 1 },
  ]);
});

test("the page follows the light and the dark scheme, and fits a phone", async () => {
  const { page } = await openReport(browser, CINEMA, { viewport: { width: 380, height: 800 } });
  const brightness = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    const { color, backgroundColor } = await page.evaluate(() => {
      const { color, backgroundColor } = getComputedStyle(document.body);
      return { color, backgroundColor };
    });
    return [color, backgroundColor].map((rgb) =>
      Number(/\d+/.exec(rgb)) > 128 ? "light" : "dark",
    );
  };
  expect(await brightness("light")).toEqual(["dark", "light"]);
  expect(await brightness("dark")).toEqual(["light", "dark"]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(380);
  await listed(page);
  const moved = await page.locator(".scroller").evaluate((scroller) => {
    const findLeft = () => scroller.querySelector("tbody th").getBoundingClientRect().left;
    const before = findLeft();
    scroller.scrollLeft = 50;
    return [scroller.scrollLeft, findLeft() - before];
  });
  expect(moved).toEqual([50, 0]);
});

test("markup from the document and the server stays text", async () => {
  const { cwd } = await run(HOSTILE_DOCUMENT, serve(() => new Response(HOSTILE)).url, [
    "--report",
    "html=r.html",
  ]);
  const { page, troubles } = await openReport(browser, join(cwd, "r.html"));
  await listed(page);
  await page
    .locator("details")
    .evaluateAll((all) => all.map((details) => details.setAttribute("open", "")));
  await page.locator("#cases details:last-child .detail").waitFor();
  expect(await page.locator("h1").textContent()).toBe(HOSTILE);
  expect(await page.locator("pre").allTextContents()).toContainEqual(
    expect.stringContaining(HOSTILE),
  );
  expect([await page.locator("img").count(), troubles]).toEqual([0, []]);
});

test("a report of 50,000 cases shows a page at a time, and the search covers them all", async () => {
  const samples = small.operations.flatMap(({ cases }) => cases);
  const operations = Array.from({ length: 1000 }, (_, i) => ({
    ...small.operations[0],
    path: `/things/${i}`,
    cases: Array.from({ length: 50 }, (_, j) => ({
      ...samples[j % samples.length],
      name: `case-${i}-${j}.`,
    })),
  }));
  const summary = countVerdicts(operations.flatMap(({ cases }) => cases));
  const path = join(folder, "large.html");
  await Bun.write(
    path,
    [...(await new HtmlReporter().render({ ...small, operations, summary }))].join(""),
  );
  const { page, troubles } = await openReport(browser, path);
  expect(await listed(page)).toHaveLength(100);
  expect(await page.locator("#count").textContent()).toBe("50,000 of 50,000 cases");
  await page.locator("#more").click();
  expect(await listed(page)).toHaveLength(200);
  await page.locator("#filter").fill("case-999-49.");
  expect([await listed(page), troubles]).toEqual([["case-999-49."], []]);
});
