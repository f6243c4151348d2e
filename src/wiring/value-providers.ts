import "reflect-metadata";
import { inject, injectable } from "tsyringe";
import { BUILT_IN_VALUE_PROVIDERS } from "../example-value/factory.ts";
import type { ValueSettings } from "../example-value/generator.ts";
import type { SchemaValueProvider } from "../example-value/schema-value-provider.ts";
import type { Container } from "../model/container.ts";
import { token } from "../model/token.ts";

/** The settings of the current run that steer valid values. */
export const VALUE_SETTINGS = token<ValueSettings>("ValueSettings");

/**
 * Their classes carry no decorators, since `openapi-testgen/example-value` uses them without
 * loading tsyringe.
 */
export function resolveBuiltInValueProviders(scope: Container): SchemaValueProvider[] {
  return BUILT_IN_VALUE_PROVIDERS.map((Provider) => {
    inject(VALUE_SETTINGS)(Provider, undefined, 0);
    injectable()(Provider);
    return scope.resolve(Provider);
  });
}
