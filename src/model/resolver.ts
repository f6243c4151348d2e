import type { InjectionToken } from "tsyringe";
import { token } from "./token.ts";

/** Makes an instance of a class, with whatever its constructor injects. */
export interface Resolver {
  resolve<T>(type: InjectionToken<T>): T;
}

/** The container of the current run, for a part that makes other parts. */
export const RESOLVER = token<Resolver>("Resolver");
