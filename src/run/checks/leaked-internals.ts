import { percentDecode } from "../../data/pointer.ts";
import type { Check, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";

/** A leak shows early in a body, and the bound keeps the search quick. */
const SEARCHED_LENGTH = 20_000;

const LEAKS = [
  {
    rule: "stack-trace",
    title: "Errors show a stack trace",
    signs: [
      /Traceback \(most recent call last\)|File \\?"[^"\n]{1,200}\.py\\?", line \d+/,
      /\bat [\w$./<>]{3,200}\([\w$]{1,100}\.(?:java|kt|scala|groovy):\d+\)/,
      /\bat (?:[^\n()]{1,100}\()?(?:file:|node:|\/|[A-Z]:\\)[^\s():]{1,200}:\d+:\d+/,
      /\bat [\w.`<>+]{3,200}\([^\n()]{0,200}\) in [^\n]{1,200}:line \d+/,
      /goroutine \d+ \[|\.go:\d+ \+?\(?0x[\da-f]+/,
      /\.rb:\d+:in [`']/,
      /#\d+ [^\s(]{1,200}\.php\(\d+\)/,
    ],
  },
  {
    rule: "sql",
    title: "Errors show SQL",
    signs: [
      /\bSELECT\s[^\n]{1,500}?\sFROM\s[^\n]{1,300}?\s(?:WHERE|JOIN|ORDER BY|LIMIT)\b/,
      /\bselect\s[^\n]{1,500}?\sfrom\s[^\n]{1,300}?\swhere\s[\w.]{1,100} ?= ?[?$]/,
      /\binsert into [\w."`\\]{1,100} ?\([^\n()]{1,1000}\) values ?\(/i,
      /\bUPDATE [\w."`\\]{1,100} SET |\bDELETE FROM [\w."`\\]{1,100} WHERE /,
      /\[SQL: |SQLSTATE\[|error in your SQL syntax|syntax error at or near |\bORA-\d{5}:/,
    ],
  },
];

/** Finds a stack trace or the text of an SQL statement in an error. */
export class LeakedInternalsCheck implements Check {
  readonly id = "leaked-internals";
  readonly category = "crash";

  *inspect({ request, response }: Exchange): Iterable<Observation> {
    if (response === undefined || response.status < 400) {
      return;
    }
    const text = unescapeLayout(response.body.slice(0, SEARCHED_LENGTH));
    for (const { rule, title, signs } of LEAKS) {
      const sign = signs.find((candidate) => candidate.test(text));
      if (sign === undefined) {
        continue;
      }
      // An error may quote the request, and an example in the document may well be SQL.
      if (sign.test(`${percentDecode(request.url)} ${request.body ?? ""}`)) {
        continue;
      }
      yield { title, rule, detail: `The body holds "${sign.exec(text)?.[0].slice(0, 120)}".` };
    }
  }
}

/** A trace is usually wrapped in JSON or in HTML. */
function unescapeLayout(text: string): string {
  return text.replace(/\\[nrt]|&nbsp;/g, " ").replaceAll("&quot;", '"');
}
