/**
 * What a file may cost to read. The names are those of `parserSettings`, so that a refusal can say
 * what to raise.
 */
export interface ParseLimits {
  readonly yamlCodePointLimit: number;
  readonly yamlNestingDepthLimit: number;
  readonly yamlMaxAliasesForCollections: number;
  readonly maxAliasExpansion: number;
}

export const DEFAULT_LIMITS: ParseLimits = {
  yamlCodePointLimit: 100_000_000,
  yamlNestingDepthLimit: 200,
  yamlMaxAliasesForCollections: 100_000,
  maxAliasExpansion: 1_000_000,
};

const EXCESSES: Record<keyof ParseLimits, (limit: number) => string> = {
  yamlCodePointLimit: (limit) => `The text is longer than ${limit} characters`,
  yamlNestingDepthLimit: (limit) => `Maps and lists nest more than ${limit} deep`,
  yamlMaxAliasesForCollections: (limit) => `There are more than ${limit} aliases of maps and lists`,
  maxAliasExpansion: (limit) => `Aliases expand to more than ${limit} values`,
};

export function describeExcess(limits: ParseLimits, name: keyof ParseLimits): string {
  return `${EXCESSES[name](limits[name])} (the limit is parserSettings.${name})`;
}
