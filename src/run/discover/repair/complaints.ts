import { tryParseJson } from "../../../data/json.ts";
import { asList, isContainer, isObject, type JsonObject } from "../../../data/values.ts";

/** One thing that a refusal says. Its path is empty where it names no field by its structure. */
export interface Complaint {
  readonly path: readonly string[];
  readonly message: string;
}

/**
 * The keys under which frameworks say which field is meant: FastAPI, Spring, RFC 9457, JSON:API,
 * gRPC and others.
 */
const PLACE_KEYS = [
  "loc",
  "field",
  "pointer",
  "propertyPath",
  "instancePath",
  "dataPath",
  "property",
  "param",
  "parameter",
  "path",
  "name",
  "attr",
];
const MESSAGE_KEYS = [
  "msg",
  "defaultMessage",
  "message",
  "detail",
  "description",
  "reason",
  "error",
  "title",
];
/**
 * The keys of an error's envelope. Any other key that holds text is a field, as Django REST
 * framework writes it.
 */
const ENVELOPE_KEYS =
  /^(\w*errors?|issues|validation|details?|\w*message|msg|title|description|reason|error_description|\w*violations|data|info)$/i;
const NOISE_KEYS =
  /^(code|name|keyword|schemaPath|params|origin|expected|received|status(_?code)?|version|type|url|uri|instance|timestamp|path|errno|trace\w*|request_?id|request_body|input|documentation_url|@type|success)$/i;
const PLACE_PREFIX = /^(body|query|querystring|header|cookie|#|\$)$/;
/** What a framework says for every refusal alike. */
const REASON_PHRASE =
  /^(bad request|unprocessable (entity|content)|not found|conflict|forbidden|validation ?(error|failed)|one or more validation errors occurred)\.?$/i;
const LONGEST_TEXT = 4000;
const DEEPEST = 6;
const MOST_COMPLAINTS = 30;

/** What the body of a refusal says, field by field where it has that structure. */
export function readComplaints(body: string): Complaint[] {
  const parsed = tryParseJson(body);
  if (parsed === undefined) {
    return [{ path: [], message: body.slice(0, LONGEST_TEXT).replace(/<[^>]*>/g, " ") }];
  }
  const complaints = collect(parsed, [], 0).slice(0, MOST_COMPLAINTS);
  const rank = ({ path, message }: Complaint): number =>
    Number(path.length === 0) + Number(REASON_PHRASE.test(message));
  return complaints.toSorted((a, b) => rank(a) - rank(b));
}

function collect(value: unknown, path: readonly string[], depth: number): Complaint[] {
  if (typeof value === "string") {
    // Zod gives its issues as JSON inside a message.
    const inner = value.startsWith("[") ? tryParseJson(value) : undefined;
    if (isContainer(inner)) {
      return collect(inner, path, depth + 1);
    }
    return value === "" ? [] : [{ path, message: value.slice(0, LONGEST_TEXT) }];
  }
  if (depth >= DEEPEST) {
    return [];
  }
  if (Array.isArray(value)) {
    return value.slice(0, MOST_COMPLAINTS).flatMap((item) => collect(item, path, depth + 1));
  }
  if (!isObject(value)) {
    return [];
  }
  const placed =
    depth > 0 || !("status" in value || "timestamp" in value)
      ? readPlacedComplaint(value)
      : undefined;
  if (placed !== undefined) {
    return [placed];
  }
  return Object.entries(value).flatMap(([key, member]) => {
    const isFieldList = Array.isArray(member) && member.every((item) => typeof item === "string");
    const isEnvelope =
      ENVELOPE_KEYS.test(key) && !(isFieldList && /^(title|description)$/.test(key));
    const isErrorId = key === "id" && typeof member === "string" && !member.includes(" ");
    const isNoise =
      NOISE_KEYS.test(key) && !isFieldList && !(key === "name" && /\s/.test(String(member)));
    if (isNoise || isErrorId) {
      return [];
    }
    return collect(member, isEnvelope ? path : [...path, ...splitPlace(key)], depth + 1);
  });
}

function readPlacedComplaint(error: JsonObject): Complaint | undefined {
  const holder = isObject(error.source) ? { ...error, ...error.source } : error;
  const { missingProperty, allowedValues } = isObject(error.params) ? error.params : error;
  const allowed = [allowedValues, error.options, error.values].find(Array.isArray);
  const messages = MESSAGE_KEYS.map((key) => holder[key]).filter(
    (text) => typeof text === "string",
  );
  const place = PLACE_KEYS.map((key) => holder[key]).find(
    (one) => (typeof one === "string" && !/^$|(Error|Exception)$/.test(one)) || Array.isArray(one),
  );
  if ((place ?? missingProperty) === undefined || messages.length === 0) {
    return undefined;
  }
  const path = [...splitPlace(place ?? ""), ...asList(missingProperty).map(String)];
  const choices = allowed ? [`Allowed values: ${allowed.map((one) => `"${one}"`).join(", ")}`] : [];
  return { path, message: [...messages, ...choices].join(" ").slice(0, LONGEST_TEXT) };
}

function splitPlace(place: unknown): string[] {
  const steps = Array.isArray(place) ? place.map(String) : String(place).split(/[./[\]]+/);
  return steps.filter(
    (step, index) => step !== "" && !(index === 0 && steps.length > 1 && PLACE_PREFIX.test(step)),
  );
}
