import type { DependencyContainer, InjectionToken, Provider, RegistrationOptions } from "tsyringe";
import type { Token } from "./token.ts";

/** A member of a list in a container. */
export interface Identified {
  readonly id: string;
}

export type Class<T> = new (...dependencies: never[]) => T;

/** A part itself, or a class or a factory that makes one for each run. */
export type Supply<T> = T | Class<T> | { useFactory(container: Container): T };

/** A place in a list, by the id of a neighbour. */
export type Position = { readonly before: string } | { readonly after: string };

/**
 * A tsyringe container whose lists can be edited. Edits apply in order when a run starts, so an
 * unknown or repeated id is an error then. The last segment of an id is enough.
 */
export interface Container extends DependencyContainer {
  /** Adds to a list: a value provider before the built-in ones, anything else at the end. */
  add<T extends Identified>(token: Token<T>, supply: Supply<NoInfer<T>>, position?: Position): this;
  /** Takes members out of a list. */
  remove(token: Token<Identified>, ...ids: string[]): this;
  /**
   * Replaces a single part, such as the suite generator; in a list, the member that has the same
   * id.
   */
  replace<T>(token: Token<T>, supply: Supply<NoInfer<T>>): this;
  /** Puts a new member in the place of the one with this id. */
  replace<T extends Identified>(token: Token<T>, id: string, supply: Supply<NoInfer<T>>): this;
  /** Moves these members to the front of a list, in this order. The others follow as they were. */
  reorder(token: Token<Identified>, ...ids: string[]): this;

  /** tsyringe's own. For a list it is `add`, and for a single part `replace`. */
  register<T>(
    token: InjectionToken<T>,
    provider: Provider<T> | Class<T>,
    options?: RegistrationOptions,
  ): this;
  resolve<T>(token: Token<T>): T;
  resolve<T>(token: InjectionToken<T>): T;
  /** The members of a list, with the built-in ones, after every edit. */
  resolveAll<T>(token: Token<T>): T[];
  resolveAll<T>(token: InjectionToken<T>): T[];
  createChildContainer(): Container;
}
