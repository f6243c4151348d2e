declare const resolvesTo: unique symbol;

/** An injection token that knows the type of what it resolves to. */
export type Token<T> = symbol & { readonly [resolvesTo]?: T };

/**
 * The symbol is a registered one, so that a plugin with its own copy of the library names the same
 * token.
 */
export function token<T>(name: string): Token<T> {
  return Symbol.for(`openapi-testgen.${name}`);
}
