import type { CallerSettings } from "../../../config/credential-settings.ts";
import type { RunSettings } from "../../../config/run-settings.ts";
import { groupBy } from "../../../data/collections.ts";
import { selectOperations } from "../../../generation/operation-selectors.ts";
import { isAboutCredentials, type WrongRequest } from "../../../generation/refusal-statuses.ts";
import { groupByCarrier, isScoped, type SchemeGroup } from "../../../http/credentials.ts";
import type { Warn } from "../../../model/report.ts";
import { NAMES_SECRET } from "../../../policy/words.ts";
import { isParameter } from "../../../proof/element.ts";
import type { Operation } from "../../../spec/document.ts";
import { parameterKey } from "../../../spec/read-parameters.ts";
import { unlessUnresolved } from "../../../spec/references.ts";
import type { OpenRequest } from "../model.ts";
import { type CallerField, CallerWriter, type ExportedCaller, type Fallback } from "./callers.ts";
import { CredentialVariables } from "./credential-variables.ts";
import { type ExtraHeaders, splitAtVariables, wouldMendFault } from "./extra-headers.ts";
import { exportGrant } from "./logins.ts";

const NOBODY: ExportedCaller = { fields: [], csrfHeaders: [] };

/** Whether the config has a way to log in that is more than a header. */
export function logsIn({ login, user, oauth2, credentialsByPath }: RunSettings): boolean {
  return (login ?? user ?? oauth2.tokenUrl ?? Object.keys(credentialsByPath)[0]) !== undefined;
}

const listGroups = (operation: Operation): SchemeGroup[] =>
  unlessUnresolved(() => operation.security.flatMap(groupByCarrier)) ?? [];

/** How the tests prove who they are. */
export class Identity {
  readonly variables = new CredentialVariables();
  /** By the variable that each stands in for. */
  fallbacks: ReadonlyMap<string, Fallback> = new Map();
  /** The second user, who only the tests of findings need. */
  other: ExportedCaller | undefined;
  private first = NOBODY;
  private readonly byOperation = new Map<Operation, ExportedCaller>();

  constructor(private readonly extraHeaders: ExtraHeaders) {}

  /** Has the tests send as the callers of `run` do. */
  adoptCallers(run: RunSettings, operations: readonly Operation[], warn: Warn): void {
    const parameters = operations.flatMap((one) => unlessUnresolved(() => one.parameters) ?? []);
    const groups = operations.flatMap(listGroups);
    const headers = [...groups.map(({ carrier }) => carrier), ...parameters].filter(
      (one) => one.in === "header",
    );
    const writer = new CallerWriter(
      headers.map(({ name }) => name),
      warn,
    );
    const carriers = new Set(groups.map(({ carrier }) => parameterKey(carrier)));
    const shared = Object.entries(run.headers).filter(
      ([name]) => !NAMES_SECRET.test(name) && !carriers.has(parameterKey({ in: "header", name })),
    );
    const writeFurther = (caller: CallerSettings, setting: string, label: string): ExportedCaller =>
      writer.write(
        { ...caller, headers: { ...Object.fromEntries(shared), ...caller.headers } },
        setting,
        label,
      );

    this.first = writer.write(run, "run", "");
    for (const [selector, settings] of Object.entries(run.credentialsByPath)) {
      const caller = writeFurther(settings, `run.credentialsByPath["${selector}"]`, selector);
      for (const operation of selectOperations([selector], operations, "run.credentialsByPath")) {
        this.byOperation.set(operation, this.byOperation.get(operation) ?? caller);
      }
    }
    const { otherUser } = run;
    if ((otherUser.login ?? otherUser.user ?? Object.keys(otherUser.headers)[0]) !== undefined) {
      this.other = writeFurther(otherUser, "run.otherUser", "other");
    }
    for (const [variable, uses] of groupBy(groups, (group) => this.variables.nameVariable(group))) {
      const fallback = this.findFallback(uses, run, writer);
      if (fallback !== undefined) {
        writer.fallbacks.set(variable, fallback);
      }
    }
    this.fallbacks = writer.fallbacks;
  }

  /** Adds the headers that a request lacks, unless its case is about lacking them. */
  complete(
    request: OpenRequest,
    subject: WrongRequest,
    caller?: "other" | "anonymous",
  ): OpenRequest {
    const own = this.byOperation.get(subject.operation);
    const extra = Object.entries(this.extraHeaders).map(
      ([name, value]): CallerField => ({ in: "header", name, parts: splitAtVariables(value) }),
    );
    const usual = [...(own ?? this.first).fields, ...extra];
    if (caller !== undefined) {
      const neutral = usual.filter(
        (field) => field.in === "header" && !NAMES_SECRET.test(field.name),
      );
      return addFields(
        request,
        [...neutral, ...(caller === "other" ? (this.other?.fields ?? []) : [])],
        false,
      );
    }
    const mends = ({ in: location, name }: CallerField): boolean =>
      wouldMendFault(location === "cookie" ? "cookie" : name.toLowerCase(), subject);
    const isCredential = ({ name }: CallerField): boolean =>
      isAboutCredentials(subject) && NAMES_SECRET.test(name);
    const ofCaller = (own?.fields ?? []).filter((field) => !mends(field) && !isCredential(field));
    const others = (own ? extra : usual).filter((field) => !mends(field));
    return addFields(addFields(request, ofCaller, true), others, false);
  }

  /** A session would mend the case's fault, if that is in its CSRF header. */
  whyUnsendable({ operation, evidence }: WrongRequest): string | undefined {
    const element = evidence?.element;
    const name = isParameter(element) && element.in === "header" ? element.name : "";
    const { csrfHeaders } = this.byOperation.get(operation) ?? this.first;
    return csrfHeaders.some((header) => header.toLowerCase() === name.toLowerCase())
      ? `The login always sends ${name}.`
      : undefined;
  }

  /** Where a user and a login both fill `Authorization`, a Basic scheme gets the former. */
  private findFallback(
    uses: readonly SchemeGroup[],
    run: RunSettings,
    writer: CallerWriter,
  ): Fallback | undefined {
    const schemes = uses.flatMap((use) => use.schemes);
    const fields = this.first.fields.filter((field) =>
      uses.some(({ carrier }) => parameterKey(carrier) === parameterKey(field)),
    );
    const wantsBasic = schemes.some(({ prefix }) => prefix === "basic");
    const field = fields.findLast(({ isBasic = false }) => isBasic === wantsBasic);
    if (field === undefined && run.oauth2.tokenUrl !== undefined && schemes.some(isScoped)) {
      const scopes = [...new Set(schemes.flatMap((scheme) => scheme.scopes))].sort();
      const loginWriter = writer.createLoginWriter("run.oauth2", "", []);
      return { kind: "login", login: exportGrant(run.oauth2, scopes, loginWriter) };
    }
    const parts = (field ?? fields.at(-1))?.parts;
    // The config may fill a header from the very variable that the tests read.
    const variables = uses.map((use) => this.variables.nameVariable(use));
    const isCircular = parts?.some(
      (part) =>
        typeof part === "object" && part.kind === "credential" && variables.includes(part.variable),
    );
    return parts && !isCircular ? { kind: "text", parts } : undefined;
  }
}

function addFields(
  request: OpenRequest,
  fields: readonly CallerField[],
  replaces: boolean,
): OpenRequest {
  let { headers } = request;
  const lastOfEachPlace = new Map(fields.map((field) => [parameterKey(field), field]));
  for (const { in: location, name, parts } of [...lastOfEachPlace.values()].reverse()) {
    const header = location === "cookie" ? "Cookie" : name;
    const present = headers.find(([other]) => other.toLowerCase() === header.toLowerCase());
    const others = headers.filter((one) => one !== present);
    const cookies = present?.[1].map((part) => (typeof part === "string" ? part : "")).join("");
    if (location === "cookie" && (replaces || !`; ${cookies}`.includes(`; ${name}=`))) {
      const rest = present && !`; ${cookies}`.includes(`; ${name}=`) ? ["; ", ...present[1]] : [];
      headers = [[header, [`${name}=`, ...parts, ...rest]], ...others];
    } else if (location !== "cookie" && (replaces || present === undefined)) {
      headers = [[header, parts], ...others];
    }
  }
  return { ...request, headers };
}
