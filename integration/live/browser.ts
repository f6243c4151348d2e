import { pathToFileURL } from "node:url";
import { requireTool } from "./support.ts";

const OFFLINE = [
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function launchChromium() {
  return requireTool("playwright-core").chromium.launch({
    executablePath: Bun.which("chromium"),
    args: OFFLINE,
  });
}

/** Opens a report. `troubles` gathers errors, dialogs, and every request but that for the file itself. */
export async function openReport(browser, path, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, ...options });
  const [url, troubles] = [pathToFileURL(path).href, []];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("dialog", (dialog) => troubles.push(dialog.message()));
  page.on("request", (request) => request.url() === url || troubles.push(request.url()));
  await page.goto(url, { timeout: 100_000 });
  return { page, troubles };
}
