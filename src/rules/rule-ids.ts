/**
 * Ignore lists hold rule ids, so those of the tool that this one replaces keep its package name.
 */
export const LEGACY_PACKAGE = "art.galushko.openapi.testgen";

export const legacySchemaRuleId = (name: string): string =>
  `${LEGACY_PACKAGE}.rules.schema.${name}SchemaValidationRule`;
export const schemaRuleId = (name: string): string =>
  `testgen.rules.schema.${name}SchemaValidationRule`;
export const authRuleId = (name: string): string =>
  `${LEGACY_PACKAGE}.rules.auth.${name}AuthValidationRule`;

export const shortId = (id: string): string => id.slice(id.lastIndexOf(".") + 1);

/** Whether a name in the settings stands for this id. The last segment is enough. */
export function namesId(name: string, id: string): boolean {
  return name === id || name === shortId(id);
}
