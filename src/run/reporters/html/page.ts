import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { ApiDocument } from "../../../spec/document.ts";
import type { RunReport } from "../../report/run-report.ts";
import body from "./body.htm" with { type: "text" };
import caseList from "./case-list.browser.js" with { type: "text" };
import caseMap from "./case-map.browser.js" with { type: "text" };
import caseRow from "./case-row.browser.js" with { type: "text" };
import caseTable from "./case-table.browser.js" with { type: "text" };
import casesStyle from "./cases.css" with { type: "text" };
import common from "./common.browser.js" with { type: "text" };
import exchange from "./exchange.browser.js" with { type: "text" };
import filter from "./filter.browser.js" with { type: "text" };
import findings from "./findings.browser.js" with { type: "text" };
import findingsStyle from "./findings.css" with { type: "text" };
import operationPanel from "./operation-panel.browser.js" with { type: "text" };
import overview from "./overview.browser.js" with { type: "text" };
import overviewStyle from "./overview.css" with { type: "text" };
import { buildOverview, listOperations } from "./page-data.ts";
import theme from "./theme.css" with { type: "text" };
import toolbarStyle from "./toolbar.css" with { type: "text" };

/** A browser turns CRLF into LF before it checks a hash. */
function join(...texts: string[]): string {
  return texts.join("\n").replaceAll("\r\n", "\n");
}

function hash(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/**
 * The report travels as JSON, and the page's script shows it as text nodes, so no text can become
 * markup.
 */
export function* buildPage(report: RunReport, document?: ApiDocument): Iterable<string> {
  const css = join(theme, toolbarStyle, overviewStyle, findingsStyle, casesStyle);
  // In one module, each after those that it imports, the files need no imports.
  const modules = join(
    common,
    filter,
    exchange,
    overview,
    findings,
    caseTable,
    caseRow,
    operationPanel,
    caseList,
    caseMap,
  );
  const script = modules.replace(/^import [^;]+;\n/gm, "");
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${hash(css)}; script-src ${hash(script)}">
<title>API test report</title>
<style>${css}</style>
</head>
<body>
${body}<script type="application/json" id="report">`;
  yield JSON.stringify(buildOverview(report, document)).replaceAll("<", "\\u003c");
  // The cases are most of the report and much alike, so they are packed. The page shows the
  // findings before it unpacks them.
  yield '</script>\n<script type="text/plain" id="operations">';
  yield Buffer.from(gzipSync(JSON.stringify(listOperations(report)))).toString("base64");
  yield `</script>\n<script type="module">${script}</script>\n</body>\n</html>\n`;
}
