import { inject, injectable } from "tsyringe";
import { OPTIONS, type TestGeneratorExecutionOptions } from "../../config/config.ts";
import { describeRoute } from "../../model/test-case.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import { coversPlace } from "../../scenario/accepted-file.ts";
import type { Operation } from "../../spec/document.ts";
import { listOperationsOfPath } from "../probes/declared-routes.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import type { ProbeContext } from "./probe-context.ts";
import { isSuccessful } from "./support/documented-answer.ts";

const FEWEST_FOR_A_ROLE = 3;
const READS_EVERYTHING = {
  title: "Another user can read everything that the first one made",
  detail:
    "No read was refused. If the second user's role may read everything, give one with fewer rights, or list the reads in run.sharedOperations.",
};

/**
 * Sends each operation on one of the run's own resources as a second user, whom the server must
 * refuse.
 */
@injectable()
export class OtherUserCheck implements Check {
  readonly id = "other-user";
  readonly category = "access-control";
  readonly needs = ["writes", "other-user"] as const;
  private isCredentialProved = false;
  private hasTestedResource = false;
  private readonly readResources = new Set<string>();
  private wasReadRefused = false;

  constructor(@inject(OPTIONS) private readonly options: TestGeneratorExecutionOptions) {}

  async *probe(context: ProbeContext): AsyncIterable<ProbeObservation> {
    const { operation, targetsOwnResource } = context;
    if (!targetsOwnResource || this.isShared(operation)) {
      if (!this.isCredentialProved && operation.method === "GET") {
        await this.compareWithAnonymous(context);
      }
      return;
    }
    this.hasTestedResource = true;
    const exchange = await this.compareWithAnonymous(context);
    if (exchange === undefined || (await addsToPublicCollection(context))) {
      return;
    }
    const resource = operation.path.replace(/\}[^}]*$/, "}");
    const isRead = isReadMethod(operation.method);
    if (isRead) {
      this.readResources.add(resource);
    }
    const readsAll = (): boolean =>
      !this.wasReadRefused && this.readResources.size >= FEWEST_FOR_A_ROLE;
    yield {
      settle: () => (isRead && readsAll() ? READS_EVERYTHING : {}),
      title: `Another user can reach what the first one made at ${resource}`,
      pointer: operation.pointer,
      detail: "The second user sent this for a resource of the first, and was not refused.",
      exchange,
    };
  }

  /** A server that refuses the second user everything would pass without having been tested. */
  finish(): void {
    if (!this.hasTestedResource) {
      throw new Error("The run made no resource, so there was none to ask for as the second user.");
    }
    if (!this.isCredentialProved) {
      throw new Error(
        "The server treated the second user like a caller without a credential. Check --other-user.",
      );
    }
  }

  /**
   * Gives the second user's exchange if the server took it, and refuses the same without a
   * credential.
   */
  private async compareWithAnonymous({
    validCase,
    targetsOwnResource,
    send,
  }: ProbeContext): Promise<Exchange | undefined> {
    const asOther = await send(
      { ...validCase, name: "Valid request of another user", rule: this.id },
      { caller: "other" },
    );
    const otherStatus = asOther?.response?.status;
    const isTaken = isSuccessful(asOther?.response);
    this.wasReadRefused ||=
      targetsOwnResource && isReadMethod(validCase.method) && [403, 404].includes(otherStatus ?? 0);
    if (otherStatus === undefined || otherStatus === 401 || (!isTaken && this.isCredentialProved)) {
      return undefined;
    }

    const anonymousCase = {
      ...validCase,
      name: "Valid request without a credential",
      rule: this.id,
    };
    const asAnonymous = (await send(anonymousCase, { caller: "anonymous" }))?.response;
    if (asAnonymous === undefined || isSuccessful(asAnonymous)) {
      return undefined;
    }
    // Some servers answer a bad credential with 403 and a missing one with 401, so a 403 proves
    // nothing.
    if (isTaken || (otherStatus === 404 && asAnonymous.status === 401)) {
      this.isCredentialProved = true;
    }
    return isTaken ? asOther : undefined;
  }

  private isShared(operation: Operation): boolean {
    const isNamedBy = (written: string): boolean =>
      written === operation.name || coversPlace(written, describeRoute(operation));
    return this.options.run.sharedOperations.some(isNamedBy);
  }
}

/** Any user may add to a list that anyone may read, as with the comments on a public page. */
async function addsToPublicCollection({
  document,
  operation,
  validCase,
  send,
}: ProbeContext): Promise<boolean> {
  const hasList = listOperationsOfPath(document, operation.path).some(
    ({ method }) => method === "GET",
  );
  if (operation.method !== "POST" || !hasList || operation.path.endsWith("}")) {
    return false;
  }
  const list = {
    ...validCase,
    name: "List without a credential",
    rule: "other-user",
    method: "GET",
    body: null,
  };
  return isSuccessful((await send(list, { caller: "anonymous" }))?.response);
}
