import "reflect-metadata";
import { type InjectionToken, injectable } from "tsyringe";
import type { Class } from "../model/container.ts";

/** The metadata key under which every copy of tsyringe notes a constructor's `@inject` tokens. */
const TOKENS_KEY = "injectionTokens";

/**
 * Makes a user's class known to our tsyringe, with the classes that it injects. It may have been
 * decorated by another copy of tsyringe, or only inherit its constructor. Gives every token that
 * was met on the way.
 */
export function adoptClass(candidate: unknown): Set<InjectionToken> {
  const tokens = new Set([candidate]);
  // The loop also comes to the tokens that are added while it runs.
  for (const token of tokens) {
    if (typeof token !== "function") {
      continue;
    }
    for (const dependency of makeInjectable(token as Class<unknown>)) {
      tokens.add(dependency);
    }
  }
  tokens.delete(undefined);
  return tokens as Set<InjectionToken>;
}

/** Gives the tokens that the class injects. */
function makeInjectable(userClass: Class<unknown>): unknown[] {
  const mayInheritConstructor = userClass.length === 0;
  const readMetadata = mayInheritConstructor ? Reflect.getMetadata : Reflect.getOwnMetadata;
  const injected: Record<number, unknown> | undefined = readMetadata(TOKENS_KEY, userClass);
  if (injected) {
    Reflect.defineMetadata(TOKENS_KEY, injected, userClass);
  }
  injectable()(userClass);

  const parameterTypes: unknown[] = Reflect.getMetadata("design:paramtypes", userClass) ?? [];
  // tsyringe notes either the token itself, or an object that holds it.
  return [...parameterTypes, ...Object.values(injected ?? {})].map((noted) =>
    typeof noted === "object" ? Object(noted).token : noted,
  );
}
