import { isClassProvider } from "tsyringe";
import type { Supply } from "../model/container.ts";
import type { AnyProvider } from "./tsyringe-container.ts";

/** Users may give a part as a plain object, which tsyringe takes only from a factory. */
export function toProvider<T>(supply: Supply<T>): AnyProvider<T> {
  const isClassOrFactory = typeof supply === "function" || "useFactory" in Object(supply);
  return isClassOrFactory ? (supply as AnyProvider<T>) : { useFactory: () => supply as T };
}

export function findClass<T>(provider: AnyProvider<T>): unknown {
  if (typeof provider === "function") {
    return provider;
  }
  return isClassProvider(provider) ? provider.useClass : undefined;
}
