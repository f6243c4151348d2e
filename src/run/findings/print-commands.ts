import { getOrPut } from "../../data/collections.ts";
import { stringifyJson } from "../../data/json.ts";
import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import { isContainer, isNumeric } from "../../data/values.ts";
import { readBody } from "../../policy/input-roles.ts";
import { fillStep, listInOrder, toInputTree } from "../../scenario/fill-step.ts";
import type { Scenario, Step, Variable } from "../../scenario/scenario.ts";
import { classifyMediaType } from "../../spec/media-types.ts";
import type { ApiClient } from "../client/api-client.ts";
import { toVariable } from "../client/credentials/secrets.ts";
import { quoteForShell } from "../client/curl.ts";
import type { ReportedRequest } from "../client/http-messages.ts";
import type { SentRequest } from "../execute/prepared-request.ts";
import type { SetUpStep } from "../report/reach-report.ts";

const NEW_MARK = "MARK=tg$(LC_ALL=C tr -dc a-z </dev/urandom | head -c 6)";

/** Stands for a variable while a request is encoded. No encoding changes it. */
const toMarker = (index: number): string => `zqvariable${index}qz`;
const MARKER = /("?)zqvariable(\d+)qz/g;

/**
 * A scenario as shell commands, one entry for each step. Each id goes from an answer into a quoted
 * variable by way of jq, so nothing that a server says becomes code.
 */
export async function printCommands(
  { setUp, steps }: Scenario,
  requests: ReadonlyMap<string, SentRequest>,
  client: ApiClient,
): Promise<SetUpStep[]> {
  const printer = new CommandPrinter(client);
  const all = listInOrder({ setUp, steps });
  const shown: (ReportedRequest | undefined)[] = [];
  for (const step of all) {
    const sent = requests.get(step.id);
    shown.push(sent && (await printer.show(step, sent)));
  }
  const secrets = new Set(
    shown.flatMap((request) => request?.secrets ?? []).filter((name) => !printer.names.has(name)),
  );
  const start = [
    ...(secrets.size > 0 && all.length > 1
      ? [`: ${[...secrets].map((name) => `"\${${name}?}"`).join(" ")}`]
      : []),
    ...(printer.hasMark ? [NEW_MARK] : []),
  ];
  return all.map((step, index) => {
    const request = shown[index];
    const lines = [
      ...(step.waitSeconds ? [`sleep ${step.waitSeconds}`] : []),
      ...(request ? printer.print(step, request, index === all.length - 1) : []),
    ];
    return {
      description: step.operation,
      curl: [...(index === 0 ? start : []), ...lines].join("\n"),
    };
  });
}

type Encoding = "url" | "json" | "text";

class CommandPrinter {
  readonly names = new Set<string>();
  hasMark = false;
  private readonly variables: { variable: Variable; isNumber: boolean }[] = [];
  /** For each step, the lines that take values from its answer. */
  private readonly takings = new Map<string, Map<string, string>>();

  constructor(private readonly client: ApiClient) {}

  async show(
    step: Step,
    { testCase, prepared, caller, request }: SentRequest,
  ): Promise<ReportedRequest> {
    const body = isContainer(readBody(testCase)) ? readBody(testCase) : testCase.body;
    const sent = toInputTree(testCase, body);
    const marked = fillStep(step, testCase, prepared.profile.operation, (variable, place) => {
      const original = valueUnder(sent, pointerSteps(`/${place}`));
      // An id that names nothing can stay as it is.
      if (variable.kind === "fresh" && variable.format !== "text") {
        return original;
      }
      return toMarker(this.variables.push({ variable, isNumber: isNumeric(original) }) - 1);
    });
    const isPlain = Object.values(step.inputs).every(({ kind }) => kind === "literal");
    const shown =
      (isPlain ? undefined : await this.client.show(marked, prepared.template, caller)) ?? request;
    const isJson = /^\s*[[{"]/.test(shown.body ?? "");
    const isForm = classifyMediaType(step.mediaType ?? "") === "form";
    const ofBody = isJson ? "json" : "text";
    return {
      ...shown,
      url: this.replace(shown.url, "url"),
      headers: shown.headers.map(([name, value]) => [name, this.replace(value, "text")] as const),
      body: shown.body && this.replace(shown.body, isForm ? "url" : ofBody),
      secrets: [...shown.secrets, ...this.names],
    };
  }

  print({ id }: Step, request: ReportedRequest, isLast: boolean): string[] {
    const curl = this.client.curl(request, new Set(this.names));
    // Without its id, the path of an item is that of the whole collection.
    const ids = [...this.names].filter(
      (name) => name !== "MARK" && new RegExp(`\\$${name}"`).test(curl),
    );
    const guard = ids.map((name) => `"\${${name}:?}"`).join(" ");
    const command = ids.length === 0 ? curl : `: ${guard} && ${curl}`;
    const takings = [...(this.takings.get(id)?.values() ?? [])];
    if (isLast) {
      return [command];
    }
    if (takings.length === 0) {
      return [command.replace("curl -i", "curl -sS -o /dev/null")];
    }
    const hasHeaders = takings.some((line) => line.includes(".[-1]"));
    const hasBody = takings.some((line) => line.includes(".[0]"));
    const options = `${hasBody ? "" : " -o /dev/null"}${hasHeaders ? " -w '%{header_json}'" : ""}`;
    // A refusal may name somebody's item, as a 409 does.
    return [
      `answer=$(${command.replace("curl -i", `curl -fsS${options}`)}) || answer=`,
      ...takings,
    ];
  }

  private replace(text: string, encoding: Encoding): string {
    const unquoted = text.replace(/"(zqvariable(\d+)qz[\d.]*)"/g, (quoted, inner, index) =>
      encoding === "json" && this.variables[Number(index)]?.isNumber ? inner : quoted,
    );
    return unquoted.replace(MARKER, (_, quote, index) => {
      const variable = this.variables[Number(index)]?.variable;
      if (variable?.kind === "taken") {
        return quote + toVariable(this.take(variable, encoding));
      }
      this.hasMark = true;
      this.names.add("MARK");
      const count = Number(variable?.name.replace(/\D/g, "") ?? 0);
      return (
        quote +
        toVariable("MARK") +
        String.fromCharCode(97 + Math.floor(count / 26), 97 + (count % 26))
      );
    });
  }

  private take(
    { step, from, isLastSegment, parameter }: Variable & { kind: "taken" },
    encoding: Encoding,
  ): string {
    const lines = getOrPut(this.takings, step, () => new Map<string, string>());
    const isInBody = from === "" || from.startsWith("/");
    const path = pointerSteps(isInBody ? from : "").map((key) =>
      /^\d+$/.test(key) ? `[${key}]` : `[${stringifyJson(key)}]`,
    );
    const source = isInBody ? `.[0]${path.join("")}` : `.[-1][${stringifyJson(from)}][0]`;
    const encode = { url: " | @uri", json: " | tostring | tojson | .[1:-1]", text: "" }[encoding];
    // A link has its values encoded already.
    const inLink = `[splits("[?&>]") | select(startswith(${stringifyJson(`${parameter}=`)}))][0] | sub("^[^=]*="; "")`;
    const lastSegment = ' | sub("/?([?#].*)?$"; "") | split("/")[-1]';
    const ofWhole = parameter === undefined ? encode : ` | ${inLink}`;
    const filter = `${source} | values${isLastSegment ? lastSegment : ofWhole}`;
    const line = getOrPut(lines, filter, () => {
      const name = `ID${this.names.size + 1}`;
      this.names.add(name);
      return `${name}=$(printf %s "$answer" | jq -rs ${quoteForShell(filter)})`;
    });
    return line.slice(0, line.indexOf("="));
  }
}
