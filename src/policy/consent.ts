import type { RunSettings } from "../config/run-settings.ts";
import { selectOperations } from "../generation/operation-selectors.ts";
import type { Operation } from "../spec/document.ts";

/** What the user has allowed. */
export interface Consent {
  readonly allowsWrites: boolean;
  /** Whether an operation may do what could harm data that the run did not make. */
  allowsHarm(operation: Operation): boolean;
  /** A request that the user did not ask for must leave nothing, and gets no given id as target. */
  readonly isProbe?: boolean;
}

/** What a request gets that no flag speaks for, such as one of an exported test. */
export const ORDINARY_WRITES: Consent = { allowsWrites: true, allowsHarm: () => false };

/** `--allow-destructive` counts only from the moment that `isDestructivePhase` says. */
export function readConsent(
  { allow, allowWrites, allowDestructive }: RunSettings,
  operations: readonly Operation[],
  isDestructivePhase: () => boolean = () => true,
): Consent {
  const allowed = selectOperations(allow, operations, "--allow");
  return {
    allowsWrites: allowWrites,
    allowsHarm: (operation) => allowed.has(operation) || (allowDestructive && isDestructivePhase()),
  };
}
