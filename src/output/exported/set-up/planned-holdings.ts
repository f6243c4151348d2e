import { AssumedHoldings } from "../../../policy/assumed-holdings.ts";
import { RULES_OF_FRAMEWORKS } from "../../../policy/authorize.ts";
import {
  type Address,
  describeAddress,
  type KeyedStep,
  toAddress,
} from "../../../policy/holdings.ts";
import type { Scalar } from "../../../resources/records.ts";
import type { FreshValues } from "../../../resources/requests/fresh-values.ts";
import { normaliseName } from "../../../resources/words.ts";
import type { Operation } from "../../../spec/document.ts";

/**
 * What the exported code will have proved by the time that it sends a request. A stand-in of a
 * narrow schema may well be somebody's key, so it counts as own only in the place that it stands in.
 */
export class PlannedHoldings extends AssumedHoldings {
  /** For each own address, the field that holds the item's name. */
  private readonly addresses = new Map<string, string | undefined>();
  private readonly narrowKeys = new Set<string>();

  constructor(
    private readonly standIns: FreshValues,
    mayRemove: (operation: Operation) => boolean,
  ) {
    super(standIns, mayRemove);
  }

  /** Says whose item the last of these steps names. */
  assumeStep(steps: readonly KeyedStep[], isOwn: boolean, nameField?: string): void {
    if (isOwn) {
      this.addresses.set(describeAddress(toAddress(steps)), nameField);
    }
    const values = steps.at(-1)?.values ?? [];
    this.assume(
      values.filter((value) => !isOwn || this.standIns.isUnlikely(value)),
      isOwn,
    );
  }

  assumeReference(value: unknown, noun: string, isOwn: boolean): void {
    if (isOwn && !this.standIns.isUnlikely(value)) {
      this.narrowKeys.add(`${noun} ${value}`);
    } else {
      this.assume([value], isOwn);
    }
  }

  override isOwn(address: Address): boolean {
    return this.addresses.has(describeAddress(address));
  }

  override isOwnKey(value: Scalar, noun?: string): boolean {
    return super.isOwnKey(value) || this.narrowKeys.has(`${noun} ${value}`);
  }

  /** A run finds that out before it tries an action, but tests come in no order. */
  override isOverlooked(rule = ""): boolean {
    return RULES_OF_FRAMEWORKS.test(rule);
  }

  override isStored(address?: Address, field = "", value?: Scalar): boolean {
    const nameField = address && this.addresses.get(describeAddress(address));
    const isKey = String(value) === address?.keys.at(-1);
    return isKey && nameField !== undefined && normaliseName(nameField) === normaliseName(field);
  }
}
