import { narrowInteger } from "../data/json.ts";
import type { Numeric } from "../spec/schema.ts";

// Arithmetic on numbers as they are written: 0.58 is 58 hundredths, not the binary fraction next to
// it.

interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

function toDecimal(value: Numeric): Decimal {
  if (typeof value === "bigint" || Number.isSafeInteger(value)) {
    return { units: BigInt(value), scale: 0 };
  }
  const [mantissa = "", exponent = "0"] = String(value).split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  const scale = fraction.length - Number(exponent);
  const units = BigInt(whole + fraction);
  return scale >= 0 ? { units, scale } : { units: units * 10n ** BigInt(-scale), scale: 0 };
}

function fromDecimal(units: bigint, scale: number): Numeric {
  const one = 10n ** BigInt(scale);
  return units % one === 0n ? narrowInteger(units / one) : Number(`${units}e-${scale}`);
}

function aligned(a: Numeric, b: Numeric): [bigint, bigint, number] {
  const [x, y] = [toDecimal(a), toDecimal(b)];
  const scale = Math.max(x.scale, y.scale);
  return [
    x.units * 10n ** BigInt(scale - x.scale),
    y.units * 10n ** BigInt(scale - y.scale),
    scale,
  ];
}

export function isInteger(value: unknown): boolean {
  return typeof value === "bigint" || Number.isInteger(value);
}

export function add(a: Numeric, b: Numeric): Numeric {
  const [x, y, scale] = aligned(a, b);
  return fromDecimal(x + y, scale);
}

export function multiply(a: Numeric, b: Numeric): Numeric {
  const [x, y] = [toDecimal(a), toDecimal(b)];
  return fromDecimal(x.units * y.units, x.scale + y.scale);
}

export function isMultiple(value: Numeric, step: Numeric): boolean {
  const [x, y] = aligned(value, step);
  return x % y === 0n;
}

/** The smallest number that is a multiple of both. */
export function commonMultiple(a: Numeric, b: Numeric): Numeric {
  const [x, y, scale] = aligned(a, b);
  let [divisor, rest] = [x, y];
  while (rest !== 0n) {
    [divisor, rest] = [rest, divisor % rest];
  }
  return fromDecimal((x / divisor) * y, scale);
}

/** The multiple of `step` that is `bound` itself or the next one in `direction`. */
export function roundToMultiple(bound: Numeric, step: Numeric, direction: 1 | -1): Numeric {
  const [x, y, scale] = aligned(bound, step);
  const towardZero = x - (x % y);
  const isShort = direction === 1 ? towardZero < x : towardZero > x;
  return fromDecimal(isShort ? towardZero + BigInt(direction) * y : towardZero, scale);
}
