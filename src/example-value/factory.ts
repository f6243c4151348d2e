import {
  testGenerationSettings,
  type WrittenGenerationSettings,
} from "../config/generation-settings.ts";
import { parseOptions } from "../config/parse-options.ts";
import { didYouMean } from "../data/suggest.ts";
import { UsageError } from "../model/errors.ts";
import { SchemaExampleValueGenerator, type ValueSettings } from "./generator.ts";
import { BooleanValueProvider } from "./providers/boolean.ts";
import { ConstValueProvider } from "./providers/const.ts";
import { EnumValueProvider } from "./providers/enum.ts";
import {
  DateTimeValueProvider,
  DateValueProvider,
  EmailValueProvider,
  UuidValueProvider,
} from "./providers/format.ts";
import { NumberValueProvider } from "./providers/number.ts";
import { PatternValueProvider } from "./providers/pattern.ts";
import { PlainStringValueProvider } from "./providers/plain-string.ts";
import type { SchemaValueProvider } from "./schema-value-provider.ts";

/** What a `SchemaExampleValueGeneratorFactory` takes. */
export interface ExampleValueOptions {
  /** As in `testGenerationSettings`; every key is optional. */
  settings?: Pick<WrittenGenerationSettings, keyof ValueSettings>;
  /** They are asked before the built-in ones, unless `exampleValues.providers` gives the order. */
  extraProviders?: readonly SchemaValueProvider[];
  /** Hears of provider ids that are not known. */
  warn?: (message: string) => void;
}

/** Makes a `SchemaExampleValueGenerator` from settings and providers. */
export class SchemaExampleValueGeneratorFactory {
  constructor(private readonly options: ExampleValueOptions = {}) {}

  /** Throws where a setting is wrong, or two providers have one id. */
  create(): SchemaExampleValueGenerator {
    const { settings: given = {}, extraProviders = [], warn = () => {} } = this.options;
    const settings = parseOptions(testGenerationSettings, given, "Settings");
    return createValueGenerator(
      [...extraProviders, ...builtInValueProviders(settings)],
      settings,
      warn,
    );
  }
}

/** In the order in which they are asked for a value. */
export const BUILT_IN_VALUE_PROVIDERS: readonly (new (
  settings: ValueSettings,
) => SchemaValueProvider)[] = [
  EnumValueProvider,
  ConstValueProvider,
  UuidValueProvider,
  EmailValueProvider,
  DateValueProvider,
  DateTimeValueProvider,
  PatternValueProvider,
  PlainStringValueProvider,
  NumberValueProvider,
  BooleanValueProvider,
];

/** For use without a container. */
export function builtInValueProviders(settings: ValueSettings): SchemaValueProvider[] {
  return BUILT_IN_VALUE_PROVIDERS.map((Provider) => new Provider(settings));
}

export function createValueGenerator(
  available: readonly SchemaValueProvider[],
  settings: ValueSettings,
  warn: (message: string) => void,
): SchemaExampleValueGenerator {
  const ids = available.map((provider) => provider.id);
  const repeated = ids.find((id, i) => ids.indexOf(id) < i);
  if (repeated !== undefined) {
    throw new UsageError(`Two value providers have the id "${repeated}".`);
  }
  const chosen = (settings.exampleValues.providers ?? []).flatMap((id) => {
    if (!ids.includes(id)) {
      warn(`exampleValues.providers: unknown id "${id}".${didYouMean(id, ids)}`);
    }
    return available.filter((provider) => provider.id === id);
  });
  return new SchemaExampleValueGenerator(chosen.length > 0 ? chosen : available, settings);
}
