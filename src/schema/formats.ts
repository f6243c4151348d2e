import type { Numeric } from "../spec/schema.ts";

/**
 * Validators differ, so a format has two edges. Valid values pass `strict`; wrong ones fail even
 * `lenient`.
 */
interface StringFormat {
  strict(text: string): boolean;
  /** Absent where servers agree on nothing that is wrong. */
  lenient?(text: string): boolean;
}

const matching =
  (regex: RegExp) =>
  (text: string): boolean =>
    regex.test(text);

function isDate(text: string): boolean {
  const [, year, month, day] = (/^(\d{4})-(\d\d)-(\d\d)$/.exec(text) ?? []).map(Number);
  if (year === undefined || month === undefined || day === undefined) {
    return false;
  }
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return (
    day >= 1 &&
    day <= ([31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0)
  );
}

const isTime = matching(/^([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)$/);
const isLooseTime = matching(
  /^(([01]\d|2[0-3]):[0-5]\d(:([0-5]\d|60)([.,]\d+)?)?|24:00:00) ?(z|[+-]\d\d(:?\d\d)?)?$/i,
);
const isLooseMoment = (text: string): boolean =>
  isDate(text.slice(0, 10)) &&
  (text.length === 10 || (/[t ]/i.test(text.charAt(10)) && isLooseTime(text.slice(11))));

const isLabel = matching(/^[a-z\d]([a-z\d-]{0,61}[a-z\d])?$/i);
const isHostname = (text: string): boolean => text.length <= 253 && text.split(".").every(isLabel);
const isIpv6 = (text: string): boolean =>
  /^[\da-f:.]+$/i.test(text) && URL.canParse(`http://[${text}]`);
const isUriText = (text: string): boolean =>
  /^[\w.~:/?@!$&'()*+,;=%#-]*$/.test(text) && !/%(?![\da-f]{2})|#.*#/i.test(text);
const isUri = (text: string): boolean => /^[a-z][a-z\d+.-]*:./i.test(text) && isUriText(text);

function isEmail(text: string): boolean {
  const [local = "", host = "", ...more] = text.split("@");
  const isLocalPart =
    local.length <= 64 && local.split(".").every(matching(/^[\w!#$%&'*+/=?^`{|}~-]+$/));
  return more.length === 0 && isLocalPart && host.includes(".") && isHostname(host);
}

const FORMATS = new Map<string, StringFormat>(
  Object.entries({
    date: { strict: isDate, lenient: isLooseMoment },
    time: { strict: isTime, lenient: isLooseTime },
    "date-time": {
      strict: (text) => isDate(text.slice(0, 10)) && text[10] === "T" && isTime(text.slice(11)),
      lenient: isLooseMoment,
    },
    duration: {
      strict: matching(/^P(\d+W|(?=.)(\d+Y)?(\d+M)?(\d+D)?(T(?=\d)(\d+H)?(\d+M)?(\d+S)?)?)$/),
      lenient: matching(/^[+-]?P(?=.)[\d.,YMWDTHS+-]+$|^[\d:.]+$/i),
    },
    email: { strict: isEmail, lenient: matching(/.@./) },
    uuid: {
      strict: matching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i),
      lenient: (text) => /^(urn:uuid:)?\{?[\da-f]{32}\}?$/i.test(text.replaceAll("-", "")),
    },
    uri: { strict: isUri, lenient: matching(/^[a-z][a-z\d+.-]*:/i) },
    hostname: { strict: isHostname, lenient: matching(/^[\p{L}\d_.-]+$/u) },
    ipv4: {
      strict: (text) =>
        /^((0|[1-9]\d{0,2})\.){4}$/.test(`${text}.`) &&
        text.split(".").every((part) => Number(part) < 256),
      lenient: (text) =>
        /^\d+(\.\d+){3}$/.test(text) && text.split(".").every((part) => Number(part) < 256),
    },
    ipv6: { strict: isIpv6, lenient: (text) => isIpv6(text.split("%")[0] ?? "") },
    byte: {
      strict: (text) => text.length % 4 === 0 && /^[a-z\d+/]*={0,2}$/i.test(text),
      lenient: matching(/^[\w+/=\s-]*$/),
    },
    url: { strict: isUri },
    iri: { strict: isUri },
    "uri-reference": { strict: isUriText },
    "iri-reference": { strict: isUriText },
    "idn-email": { strict: isEmail },
    "idn-hostname": { strict: isHostname },
    "json-pointer": { strict: (text) => /^(\/|$)/.test(text) && !/~(?![01])/.test(text) },
    "relative-json-pointer": { strict: matching(/^(0|[1-9]\d*)(#$|\/|$)/) },
  } satisfies Record<string, StringFormat>),
);

/** The integer formats of the OpenAPI format registry. */
const INTEGER_RANGES = new Map<string, readonly [Numeric, Numeric]>([
  ["int8", [-128, 127]],
  ["int16", [-32_768, 32_767]],
  ["int32", [-(2 ** 31), 2 ** 31 - 1]],
  ["int64", [-(2n ** 63n), 2n ** 63n - 1n]],
  ["uint8", [0, 255]],
  ["uint16", [0, 65_535]],
  ["uint32", [0, 2 ** 32 - 1]],
  ["uint64", [0, 2n ** 64n - 1n]],
  ["double-int", [-(2n ** 53n), 2n ** 53n]],
]);

export function stringFormat(name: string | undefined): StringFormat | undefined {
  return name === undefined ? undefined : FORMATS.get(name);
}

export function isNumberFormat(name = ""): boolean {
  return INTEGER_RANGES.has(name) || /^(float|double|decimal)$/.test(name);
}

/** The lowest and highest value of an integer format. */
export function integerRange(name: string | undefined): readonly [Numeric, Numeric] | undefined {
  return name === undefined ? undefined : INTEGER_RANGES.get(name);
}
