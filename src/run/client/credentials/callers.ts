import type { RunSettings } from "../../../config/run-settings.ts";
import { selectOperations } from "../../../generation/operation-selectors.ts";
import type { Operation } from "../../../spec/document.ts";
import { parameterKey } from "../../../spec/read-parameters.ts";
import type { DefaultHeader } from "../default-headers.ts";
import { type Caller, type CallerContext, type CallerNaming, createCaller } from "./caller.ts";
import { MAY_IDENTIFY } from "./credential-parts.ts";

const FIRST: CallerNaming = { headers: "--header", user: "--user", login: "run.login", label: "" };
const OTHER: CallerNaming = {
  headers: "--other-user",
  user: "run.otherUser.user",
  login: "run.otherUser.login",
  label: "other ",
};

/** All in whose names a run sends requests. */
export class Callers {
  constructor(
    /** The first user, wherever no credential of `credentialsByPath` applies. */
    readonly first: Caller,
    private readonly byOperation: ReadonlyMap<Operation, Caller>,
    readonly other: Caller | undefined,
  ) {}

  /** The first user, with each of their credentials. */
  get own(): Caller[] {
    return [this.first, ...new Set(this.byOperation.values())];
  }

  findOwn(operation: Operation): Caller {
    return this.byOperation.get(operation) ?? this.first;
  }

  /** Gives the first user's tokens. Throws where a login fails. */
  async logIn(): Promise<string[]> {
    const tokens: string[] = [];
    for (const { login } of this.own) {
      if (login !== undefined) {
        tokens.push((await login.get([])).token.content.value);
      }
    }
    await this.other?.login?.get([]);
    return tokens;
  }
}

export interface CallersContext {
  readonly operations: readonly Operation[];
  /** Where the credentials of any operation of the document travel. */
  readonly allCredentialKeys: ReadonlySet<string>;
  contextFor(caller: "first" | "other"): CallerContext;
}

/**
 * Checks the settings, and sends nothing. Each further caller shares the first's headers, such as
 * the tenant, but for those that may say who the first is.
 */
export function createCallers(
  run: RunSettings,
  { operations, allCredentialKeys, contextFor }: CallersContext,
): Callers {
  const first = createCaller(run, FIRST, [], contextFor("first"));
  const mayIdentify = (field: DefaultHeader): boolean =>
    field.in === "cookie" ||
    MAY_IDENTIFY.test(field.name) ||
    allCredentialKeys.has(parameterKey(field));
  const shared = first.fixedHeaders.filter((field) => !mayIdentify(field));

  const byOperation = new Map<Operation, Caller>();
  for (const [selector, settings] of Object.entries(run.credentialsByPath)) {
    const caller = createCaller(settings, namePathCaller(selector), shared, contextFor("first"));
    for (const operation of selectOperations([selector], operations, "run.credentialsByPath")) {
      byOperation.set(operation, byOperation.get(operation) ?? caller);
    }
  }

  const { headers, user, login } = run.otherUser;
  const hasOther = Object.keys(headers).length > 0 || (user ?? login) !== undefined;
  const other = hasOther
    ? createCaller(run.otherUser, OTHER, shared, contextFor("other"))
    : undefined;
  return new Callers(first, byOperation, other);
}

function namePathCaller(selector: string): CallerNaming {
  const setting = `run.credentialsByPath["${selector}"]`;
  return {
    headers: `${setting}.headers`,
    user: `${setting}.user`,
    login: `${setting}.login`,
    label: `${selector.match(/[A-Za-z\d]+/g)?.join(" ") ?? "path"} `,
  };
}
