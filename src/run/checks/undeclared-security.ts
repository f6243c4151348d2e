import { leadsToLogin, TURNED_AWAY } from "../../policy/statuses.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import { isErrorInSuccess } from "../execute/error-in-success.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { ProbeContext } from "./probe-context.ts";
import { isSuccessful } from "./support/documented-answer.ts";
import { seemsPublic } from "./support/public-operations.ts";

/**
 * Where the user has a credential and the document asks for none, no case goes without it. This
 * tries the reads and the writes to own items so, and notes those that answer while most refuse.
 */
export class UndeclaredSecurityCheck implements Check {
  readonly id = "undeclared-security";
  readonly category = "access-control";
  readonly needs = ["credential"] as const;
  private readonly counts = { refused: 0, answered: 0 };

  async *probe(context: ProbeContext): AsyncIterable<ProbeObservation> {
    const { operation, validCase, targetsOwnResource, send } = context;
    const isRead = isReadMethod(operation.method);
    const isDeclared =
      operation.security.length > 0 || operation.securityPointer.startsWith(operation.pointer);
    if (isDeclared || seemsPublic(operation) || !(isRead || targetsOwnResource)) {
      return;
    }
    const probe = { ...validCase, name: "Valid request without a credential", rule: this.id };
    const exchange = await send(probe, { caller: "anonymous" });
    const response = exchange?.response;
    if (exchange === undefined || response === undefined) {
      return;
    }
    if (!isSuccessful(response) || isErrorInSuccess(response, operation)) {
      this.counts.refused += Number(
        TURNED_AWAY.includes(response.status) || leadsToLogin(response),
      );
      return;
    }
    this.counts.answered++;
    const actions = isRead ? "reads" : "writes";
    const place = operation.path.replace(/\/\{.*/, "") || operation.path;
    yield {
      title: `The server allows ${actions} at ${place} without a credential, though most operations need one`,
      detail:
        "The document declares no security for it. If it is public on purpose, give it `security: []`.",
      habits: [
        {
          title: `The server allows some ${actions} without a credential, though most operations need one`,
          fewestCauses: 4,
        },
      ],
      settle: () => (this.counts.refused > this.counts.answered ? {} : null),
      symptom: { kind: "success" },
      exchange,
    };
  }
}
