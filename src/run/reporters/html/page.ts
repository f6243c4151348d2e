import { createHash } from "node:crypto";
import type { RunReport } from "../../run-report.ts";
import { JsonReporter } from "../json-reporter.ts";
import body from "./body.htm" with { type: "text" };
import caseList from "./case-list.browser.js" with { type: "text" };
import caseRow from "./case-row.browser.js" with { type: "text" };
import casesStyle from "./cases.css" with { type: "text" };
import common from "./common.browser.js" with { type: "text" };
import overview from "./overview.browser.js" with { type: "text" };
import overviewStyle from "./overview.css" with { type: "text" };
import theme from "./theme.css" with { type: "text" };

/** A browser turns CRLF into LF before it checks a hash. */
const joined = (...texts: string[]): string => texts.join("\n").replaceAll("\r\n", "\n");
const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** The report travels as JSON, and the page's script shows it as text nodes, so no text can become markup. */
export function* pageOf(report: RunReport): Iterable<string> {
  const css = joined(theme, overviewStyle, casesStyle);
  // In one module, each after those that it imports, the files need no imports.
  const script = joined(common, caseRow, caseList, overview).replace(/^import [^;]+;\n/gm, "");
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
