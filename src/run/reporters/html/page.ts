import { createHash } from "node:crypto";
import type { RunReport } from "../../run-report.ts";
import { JsonReporter } from "../json-reporter.ts";
import body from "./body.htm" with { type: "text" };
import cases from "./cases.css" with { type: "text" };
import overview from "./overview.css" with { type: "text" };
import behaviour from "./page.browser.js" with { type: "text" };
import theme from "./theme.css" with { type: "text" };

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** The report travels as JSON, and the page's script shows it as text nodes, so no text can become markup. */
export function* pageOf(report: RunReport): Iterable<string> {
  // A browser hashes the text after it has turned CRLF into LF.
  const [css = "", script = ""] = [theme + overview + cases, behaviour].map((text) => text.replaceAll("\r\n", "\n"));
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${hashOf(css)}; script-src ${hashOf(script)}">
<title>API test report</title>
<style>${css}</style>
</head>
<body>
${body}<script type="application/json" id="report">`;
  for (const piece of new JsonReporter().render(report)) yield piece.replaceAll("<", "\\u003c");
  yield `</script>\n<script type="module">${script}</script>\n</body>\n</html>\n`;
}
