import "reflect-metadata";
import { injectable } from "tsyringe";
import type { Class } from "../model/container.ts";

/** The key under which every copy of tsyringe notes a constructor's `@inject` tokens. */
const TOKENS = "injectionTokens";

/**
 * Makes a user's class known to our tsyringe, with the classes that it injects. It may have been decorated by another
 * copy of tsyringe, or only inherit its constructor.
 */
export function adoptClass(candidate: unknown, seen = new Set<unknown>()): void {
  if (typeof candidate !== "function" || seen.has(candidate)) return;
  seen.add(candidate);
  const read = candidate.length === 0 ? Reflect.getMetadata : Reflect.getOwnMetadata;
  const tokens: Record<number, unknown> | undefined = read(TOKENS, candidate);
  if (tokens) Reflect.defineMetadata(TOKENS, tokens, candidate);
  injectable()(candidate as Class<unknown>);
  const typed: unknown[] = Reflect.getMetadata("design:paramtypes", candidate) ?? [];
  for (const dependency of [...typed, ...Object.values(tokens ?? {})]) {
    adoptClass(typeof dependency === "function" ? dependency : Object(dependency).token, seen);
  }
}
