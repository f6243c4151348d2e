import { preferredKind } from "../../schema/derive.ts";
import type { Schema } from "../../spec/schema.ts";
import type { ValueSettings } from "../generator.ts";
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
    if (schema.format !== this.id || preferredKind(schema) !== "string") {
      return undefined;
    }
    return this.template.replace("%s", this.filling(variationIndex));
  }
}

export class UuidValueProvider extends FormatValueProvider {
  constructor({ exampleValues: { uuid } }: ValueSettings) {
    super("uuid", uuid.template, (index) => String(index).padStart(12, "0"));
  }
}

export class EmailValueProvider extends FormatValueProvider {
  constructor({ exampleValues: { email } }: ValueSettings) {
    super("email", email.template, String);
  }
}

export class DateValueProvider extends FormatValueProvider {
  constructor({ exampleValues: { date } }: ValueSettings) {
    super("date", "%s", (index) => addDays(date.startDate, index));
  }
}

export class DateTimeValueProvider extends FormatValueProvider {
  constructor({ exampleValues: { dateTime } }: ValueSettings) {
    super("date-time", dateTime.timeSuffixTemplate, (index) => addDays(dateTime.startDate, index));
  }
}

function addDays(date: string, days: number): string {
  return new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
}
