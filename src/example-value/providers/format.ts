import type { ExampleValueSettings } from "../../config/example-value-settings.ts";
import { preferredKind } from "../../schema/derive.ts";
import type { Schema } from "../../spec/schema.ts";
import type { SchemaValueProvider } from "../schema-value-provider.ts";

const DAY = 86_400_000;

/** Fills a template from the settings, for the strings of the format that is its id. */
class FormatValueProvider implements SchemaValueProvider {
  constructor(
    readonly id: string,
    private readonly template: string,
    private readonly filling: (variationIndex: number) => string,
  ) {}

  provide(schema: Schema, variationIndex: number): unknown {
    if (schema.format !== this.id || preferredKind(schema) !== "string") return undefined;
    return this.template.replace("%s", this.filling(variationIndex));
  }
}

const daysAfter =
  (start: string) =>
  (days: number): string =>
    new Date(Date.parse(start) + days * DAY).toISOString().slice(0, 10);

export function formatValueProviders({ uuid, email, date, dateTime }: ExampleValueSettings): SchemaValueProvider[] {
  return [
    new FormatValueProvider("uuid", uuid.template, (index) => String(index).padStart(12, "0")),
    new FormatValueProvider("email", email.template, String),
    new FormatValueProvider("date", "%s", daysAfter(date.startDate)),
    new FormatValueProvider("date-time", dateTime.timeSuffixTemplate, daysAfter(dateTime.startDate)),
  ];
}
