export interface Lengths {
  readonly minLength: number;
  readonly maxLength: number;
}

interface FormatSamples {
  readonly formats: readonly string[];
  example(variation: number): string;
  /**
   * A string of the format that has this length or is a little longer, as far as the format allows.
   */
  stretched?(length: number): string;
}

const filler = (length: number, char = "a"): string => char.repeat(Math.max(1, length));
const twoDigits = (value: number): string => String(Math.floor(value) % 60).padStart(2, "0");
const fraction = (length: number): string => (length <= 0 ? "" : `.${filler(length - 1, "0")}`);

/** A label holds 63 characters at most. */
function buildHost(length: number): string {
  const suffix = length >= 14 ? ".example.com" : ".io";
  return filler(length - suffix.length).replace(/(a{59})a(?=a)/g, "$1.") + suffix;
}

function buildEmail(length: number): string {
  const local = filler(Math.min(64, length - (length >= 13 ? 12 : 5)));
  const hostLength = length - local.length - 1;
  return `${local}@${hostLength === 11 ? "example.com" : buildHost(hostLength)}`;
}

export const MADE_UP_MASK = "name";
export const FIELD_MASK_FORMATS: readonly string[] = ["field-mask", "google-fieldmask"];

const FORMAT_SAMPLES: readonly FormatSamples[] = [
  {
    formats: ["uri", "url", "iri", "uri-reference", "iri-reference", "uri-template"],
    example: (n) => `https://example.com/${n === 0 ? "" : n}`,
    stretched: (length) =>
      length > 20 ? `https://example.com/${filler(length - 20)}` : `http://${filler(length - 7)}`,
  },
  {
    formats: ["email", "idn-email", "name-email"],
    example: (n) => `a${n}@example.com`,
    stretched: buildEmail,
  },
  {
    formats: ["hostname", "idn-hostname"],
    example: (n) => `host${n}.example.com`,
    stretched: buildHost,
  },
  {
    formats: ["ipv4", "ip", "ipvanyaddress"],
    example: (n) => `192.0.${2 + Math.floor(n / 254)}.${1 + (n % 254)}`,
  },
  { formats: ["ipv6"], example: (n) => `2001:db8::${(n + 1).toString(16)}` },
  {
    formats: ["time"],
    example: (n) => `17:${twoDigits(32 + n / 60)}:${twoDigits(28 + n)}Z`,
    stretched: (length) => `17:32:28${fraction(length - 9)}Z`,
  },
  {
    formats: ["date-time", "google-datetime"],
    example: (n) => `2025-05-05T17:${twoDigits(32 + n / 60)}:${twoDigits(28 + n)}.000Z`,
    stretched: (length) => `2025-05-05T17:32:28${fraction(length - 20)}Z`,
  },
  {
    formats: ["duration"],
    example: (n) => `P${n + 1}D`,
    stretched: (length) => `P${filler(length - 2, "1")}D`,
  },
  {
    formats: ["byte", "base64", "base64url", "bytes"],
    example: (n) => btoa(`a${String(n).padStart(2, "0")}`),
    stretched: (length) => "YWFh".repeat(Math.ceil(length / 4)),
  },
  { formats: ["date"], example: (n) => `2025-05-${twoDigits(1 + (n % 28))}` },
  // The rest are not JSON Schema's, but common frameworks write and enforce them.
  {
    formats: ["guid", "uuid4"],
    example: (n) => `d5a5495b-cbdc-4237-a66e-${String(n).padStart(12, "0")}`,
  },
  {
    formats: ["ipv4network", "ipvanynetwork", "ipv4interface", "ipvanyinterface", "cidr"],
    example: (n) => `10.${n % 256}.0.0/16`,
  },
  {
    formats: ["ipv6network", "ipv6interface"],
    example: (n) => `2001:db8:${(n + 1).toString(16)}::/48`,
  },
  {
    formats: ["partial-time", "time-local", "date-span", "time-span"],
    example: (n) => `17:32:${twoDigits(n)}`,
  },
  { formats: ["date-time-local"], example: (n) => `2025-05-05T17:32:${twoDigits(n)}` },
  {
    formats: ["date-time-rfc1123", "http-date"],
    example: (n) => `Mon, 05 May 2025 17:32:${twoDigits(n)} GMT`,
  },
  { formats: ["google-duration"], example: (n) => `${n + 1}s` },
  // Every resource of such an API has a name, and a field that it lacks is refused.
  { formats: FIELD_MASK_FORMATS, example: () => MADE_UP_MASK },
  { formats: ["phone", "tel"], example: (n) => `+1202555${String(100 + n).padStart(4, "0")}` },
  {
    formats: ["json-pointer"],
    example: (n) => `/a${n}`,
    stretched: (length) => `/${filler(length - 1)}`,
  },
  {
    formats: [
      "relative-json-pointer",
      "int8",
      "int16",
      "int32",
      "int64",
      "uint8",
      "uint16",
      "uint32",
      "uint64",
      "sint64",
      "fixed64",
      "sfixed64",
      "double-int",
      "sf-integer",
      "decimal",
      "decimal128",
      "float",
      "double",
      "json-string",
    ],
    example: (n) => `${n + 1}`,
  },
];

const SAMPLES_BY_FORMAT = new Map(
  FORMAT_SAMPLES.flatMap((samples) => samples.formats.map((format) => [format, samples] as const)),
);

export function formatExample(format: string | undefined, variation: number): string | undefined {
  return SAMPLES_BY_FORMAT.get(format ?? "")?.example(variation);
}

/** Strings of a format, with a length in the range. */
export function formatStrings(
  format: string | undefined,
  lengths: Lengths,
  variation: number,
): string[] {
  const samples = SAMPLES_BY_FORMAT.get(format ?? "");
  if (samples === undefined) {
    return [];
  }
  const { minLength, maxLength } = lengths;
  const example = samples.example(variation);
  const nearest = example.length > maxLength ? maxLength - variation : minLength + variation;
  return [example, samples.stretched?.(nearest), samples.stretched?.(minLength)].filter(
    (text): text is string =>
      text !== undefined && text.length >= minLength && text.length <= maxLength,
  );
}
