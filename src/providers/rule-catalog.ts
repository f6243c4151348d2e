import type { Rules } from "../rules/rule-set.ts";
import { MalformedRequestBodyTestProvider } from "./body/malformed.ts";
import { MissedRequiredRequestBodyTestProvider } from "./body/missed-required.ts";
import { UnsupportedMediaTypeTestProvider } from "./body/unsupported-media-type.ts";
import { MissedRequiredParameterTestProvider } from "./parameter/missed-required.ts";

export interface CatalogEntry {
  readonly group: keyof Rules | "request";
  readonly id: string;
  readonly name: string;
  readonly keywords: readonly string[];
}

/** Everything whose id can stand in a case's `rule`. */
export function ruleCatalog(rules: Rules): CatalogEntry[] {
  const request = ({ id }: { id: string }, name: string, keyword: string): CatalogEntry => ({
    group: "request",
    id,
    name,
    keywords: [keyword],
  });
  return [
    ...(["simple", "composed", "boundary"] as const).flatMap((group) =>
      rules[group].map((rule) => ({
        group,
        id: rule.id,
        name: rule.getRuleName(),
        keywords: rule.keywords ?? [],
      })),
    ),
    request(new MissedRequiredParameterTestProvider(), "Missed Required Parameter", "required"),
    request(
      new MissedRequiredRequestBodyTestProvider(),
      "Required Request Body is missing",
      "required",
    ),
    request(new MalformedRequestBodyTestProvider(), "Malformed Request Body", "content"),
    request(new UnsupportedMediaTypeTestProvider(), "Unsupported Media Type", "content"),
    ...rules.auth.map(
      (rule): CatalogEntry => ({
        group: "auth",
        id: rule.id,
        name: rule.getRuleName(),
        keywords: ["security"],
      }),
    ),
  ];
}
