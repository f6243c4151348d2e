import { sameValue } from "../../data/values.ts";
import { toPlainSchema } from "../../resources/plain-schema.ts";
import { listInputs } from "../../resources/requests/inputs.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Operation } from "../../spec/document.ts";
import type { Engine } from "../engine.ts";
import { toSteps } from "../evidence/own.ts";
import { listParents } from "../evidence/reader.ts";
import type { Item } from "../execute/prepared-request.ts";
import { readShownValue } from "./bench/shown-value.ts";
import { Player } from "./player.ts";

/**
 * Removes what probes have made. A flag or a state that one of them has set may forbid that, so an
 * item that stays gets the usual ones back. Says whether all are gone.
 */
export async function releaseProbed(items: Iterable<Item>, engine: Engine): Promise<boolean> {
  const { remover } = engine;
  const all = [...items];
  await remover.release(all);
  const isRefused = ({ id }: Item): boolean => remover.failures.get(id)?.wasAccepted === false;
  for (const item of all.filter(isRefused)) {
    if (await restoreChoices(item, engine)) {
      await remover.release([item]);
    }
  }
  return !all.some(isRefused);
}

async function restoreChoices(item: Item, engine: Engine): Promise<boolean> {
  const { context, effects, validRequests } = engine;
  const { resource } = item;
  const address = context.holdings.get(item.id)?.address;
  const [target] = address ? toSteps(address, context, item).slice(-1) : [];
  const usual = [...effects.items.values()].find((one) => one.resource.id === resource.id);
  const editsItem = (operation: Operation): boolean => {
    const { steps, isOnItem } = context.catalog.profile(operation);
    const isEdit =
      ["PUT", "PATCH"].includes(operation.method) && validRequests.isReached(operation);
    return isEdit && isOnItem && steps.at(-1)?.resource.id === resource.id;
  };
  const player = new Player(engine);
  for (const operation of context.document.operations.filter(editsItem)) {
    const request = context.findTemplate(operation)?.validCase;
    const inputs = request ? listInputs(request, operation, context.document) : [];
    const values = inputs.flatMap((input) => {
      const { enum: members, type, default: fallback } = toPlainSchema(input.schema);
      const read = (answer: unknown): unknown => readShownValue(answer, resource.noun, input.key);
      const value = read(usual?.sources.at(-1)?.answer) ?? fallback ?? members?.[0] ?? false;
      const isChoice = input.kind === "field" && (members !== undefined || type === "boolean");
      return isChoice && isValid(input.schema, value) && !sameValue(read(item.record), value)
        ? [{ input, value }]
        : [];
    });
    const steps = target && [
      ...listParents(item, context),
      { ...target, standing: "own" as const },
    ];
    const name = "Restore what a probe has set";
    const played =
      steps && values.length > 0
        ? await player.play({ operation, name, steps, values })
        : undefined;
    if (played?.isAccepted) {
      return true;
    }
  }
  return false;
}
