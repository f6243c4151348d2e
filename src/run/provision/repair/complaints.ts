import { tryParseJson } from "../../../data/json.ts";
import { isObject, type JsonObject } from "../../../data/values.ts";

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
  /^(\w*errors?|details?|\w*message|msg|title|description|reason|error_description|\w*violations|data|info)$/i;
const NOISE_KEYS =
  /^(code|status(_?code)?|version|type|url|uri|instance|timestamp|path|errno|trace\w*|request_?id|request_body|input|documentation_url|@type|success)$/i;
const PLACE_PREFIX = /^(body|query|querystring|header|cookie|#|\$)$/;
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
  return complaints.toSorted((a, b) => Number(a.path.length === 0) - Number(b.path.length === 0));
}

function collect(value: unknown, path: readonly string[], depth: number): Complaint[] {
  if (typeof value === "string") {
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
    if ((NOISE_KEYS.test(key) && !isFieldList) || isErrorId) {
      return [];
    }
    return collect(member, isEnvelope ? path : [...path, key], depth + 1);
  });
}

function readPlacedComplaint(error: JsonObject): Complaint | undefined {
  const holder = isObject(error.source) ? { ...error, ...error.source } : error;
  const messages = MESSAGE_KEYS.map((key) => holder[key]).filter(
    (text) => typeof text === "string",
  );
  const place = PLACE_KEYS.map((key) => holder[key]).find(
    (one) => (typeof one === "string" && one !== "") || Array.isArray(one),
  );
  if (place === undefined || messages.length === 0) {
    return undefined;
  }
  const steps = Array.isArray(place) ? place.map(String) : String(place).split(/[./[\]]+/);
  const path = steps.filter(
    (step, index) => step !== "" && !(index === 0 && PLACE_PREFIX.test(step)),
  );
  return { path, message: messages.join(" ").slice(0, LONGEST_TEXT) };
}
