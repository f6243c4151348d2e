import { capitalised } from "../data/words.ts";
import "reflect-metadata";
import {
  type DependencyContainer,
  container as globalContainer,
  type InjectionToken,
  type Provider,
  type RegistrationOptions,
} from "tsyringe";
import { OPTIONS } from "../config/config.ts";
import { getOrPut } from "../data/collections.ts";
import type { Class, Container, Identified, Position, Supply } from "../model/container.ts";
import { UsageError } from "../model/errors.ts";
import type { Token } from "../model/token.ts";
import { MODULE, type TestGenerationModule } from "../rules/module.ts";
import { adoptClass } from "./adopt-class.ts";
import { BUILT_IN, blaming, type Origin, SCRIPT } from "./origin.ts";
import { type Entry, PartList } from "./part-list.ts";
import { checkPart, guarded, type Slot } from "./slot.ts";

type Edit = (list: PartList) => void;
type Maker = (scope: Container) => unknown;

/** tsyringe exports no class, and a child of its global container would share whatever is registered there. */
const PlainContainer = globalContainer.constructor as new (parent?: DependencyContainer) => DependencyContainer;

/** Ids are known only once the parts are made, so a list is kept as its edits, and built when it is first asked for. */
export class EditableContainer extends PlainContainer implements Container {
  private readonly edits: { readonly token: InjectionToken; readonly edit: Edit }[] = [];
  private readonly lists = new Map<InjectionToken, readonly Entry[]>();
  private origin: Origin = SCRIPT;

  constructor(
    private readonly slots: ReadonlyMap<InjectionToken, Slot>,
    private readonly outer?: EditableContainer,
  ) {
    super(outer);
  }

  add<T extends Identified>(token: Token<T>, supply: Supply<T>, position?: Position): this {
    const { origin } = this;
    const make = this.makerOf(token, providerOf(supply));
    return this.edit(token, (list) => list.add(make(list.scope), origin, position));
  }

  remove(token: Token<Identified>, ...ids: string[]): this {
    const { origin } = this;
    for (const id of ids) this.edit(token, (list) => list.remove(id, origin));
    return this;
  }

  replace<T>(token: Token<T>, ...given: [Supply<T>] | [string, Supply<T>]): this {
    const [id, supply] = given.length === 1 ? [undefined, given[0]] : given;
    if (id === undefined && !this.isList(token)) return this.register(token, providerOf(supply));
    const { origin } = this;
    const make = this.makerOf(token, providerOf(supply));
    return this.edit(token, (list) => list.replace(id, make(list.scope), origin));
  }

  reorder(token: Token<Identified>, ...ids: string[]): this {
    const { origin } = this;
    return this.edit(token, (list) => list.reorder(ids, origin));
  }

  override register<T>(
    token: InjectionToken<T>,
    provider: Provider<T> | Class<T>,
    options?: RegistrationOptions,
  ): this {
    const { origin } = this;
    const slot = this.slots.get(token);
    if (slot === undefined || (slot.isSingle && origin === BUILT_IN)) return this.plainly(token, provider, options);
    const make = this.makerOf(token, provider, options);
    if (!slot.isSingle) return this.edit(token, (list) => list.add(make(list.scope), origin));
    const useFactory = (scope: DependencyContainer) => {
      const part = make(scope as Container);
      checkPart(part, slot, origin);
      return guarded(part as object, slot, origin, scope as Container);
    };
    return this.plainly<unknown>(token, { useFactory });
  }

  override resolveAll<T>(token: InjectionToken<T>, ...tsyringeState: []): T[] {
    const slot = this.slots.get(token);
    if (slot === undefined || slot.isSingle) return super.resolveAll(token, ...tsyringeState);
    const entries = this.entriesOf(token);
    return entries.map(({ part, origin }) => (origin === BUILT_IN ? part : guarded(part, slot, origin, this)) as T);
  }

  override isRegistered<T>(token: InjectionToken<T>, recursive?: boolean): boolean {
    return (recursive === true && this.isList(token)) || super.isRegistered(token, recursive);
  }

  override createChildContainer(): EditableContainer {
    // tsyringe's own child holds the copies of the registrations that are made anew for each container.
    return Object.assign(new EditableContainer(this.slots, this), super.createChildContainer());
  }

  /** Credits the edits that the action makes to someone else. */
  actingFor<T>(origin: Origin, action: (container: this) => T): T {
    const before = this.origin;
    this.origin = origin;
    try {
      return action(this);
    } finally {
      this.origin = before;
    }
  }

  /** The modules, each with the name that its edits are credited to. */
  modules(): Entry<TestGenerationModule>[] {
    return this.entriesOf(MODULE).map(({ part, origin }) => ({
      part,
      origin: origin === SCRIPT ? `the module "${part.id}"` : origin,
    }));
  }

  private entriesOf(token: InjectionToken): readonly Entry[] {
    return getOrPut(this.lists, token, () => {
      const slot = this.slots.get(token) as Slot;
      const list = new PartList(slot, this);
      for (const { part: module, origin } of slot.fromModule ? this.modules() : []) {
        const parts = blaming(origin, () => slot.fromModule?.(module, this.resolve(OPTIONS)) ?? []);
        if (!Array.isArray(parts))
          throw new UsageError(`${capitalised(origin)} must give its ${slot.noun}s as an array.`);
        for (const part of parts) list.add(part, origin);
      }
      for (const edit of this.editsOf(token)) edit(list);
      return list.entries;
    });
  }

  private editsOf(token: InjectionToken): Edit[] {
    const own = this.edits.filter((one) => one.token === token).map(({ edit }) => edit);
    return [...(this.outer?.editsOf(token) ?? []), ...own];
  }

  private edit(token: InjectionToken, edit: Edit): this {
    if (!this.isList(token))
      throw new UsageError(`${capitalised(this.origin)} edits ${String(token)}, which is no list.`);
    this.edits.push({ token, edit });
    if (token === MODULE) this.lists.clear();
    else this.lists.delete(token);
    return this;
  }

  private isList(token: InjectionToken): boolean {
    const slot = this.slots.get(token);
    return slot !== undefined && !slot.isSingle;
  }

  /** Each part has a token of its own, so that tsyringe makes it, with any lifecycle. */
  private makerOf<T>(token: InjectionToken, provider: Provider<T> | Class<T>, options?: RegistrationOptions): Maker {
    const own = Symbol(String(token));
    const culprit = `making the ${this.slots.get(token)?.noun} of ${this.origin}`;
    this.plainly(own, provider, options);
    return this.origin === BUILT_IN
      ? (scope) => scope.resolve(own)
      : (scope) => blaming(culprit, () => scope.resolve(own));
  }

  private plainly<T>(token: InjectionToken<T>, provider: Provider<T> | Class<T>, options?: RegistrationOptions): this {
    const made = typeof provider === "function" ? provider : "useClass" in provider ? provider.useClass : undefined;
    if (this.origin !== BUILT_IN) adoptClass(made);
    // Any list may depend on what is registered, but the modules have to stay the ones that were configured.
    for (const list of this.lists.keys()) if (list !== MODULE) this.lists.delete(list);
    const register = super.register as (token: InjectionToken<T>, provider: unknown, options?: unknown) => unknown;
    register.call(this, token, provider, options);
    return this;
  }
}

function providerOf<T>(supply: Supply<T>): Provider<T> | Class<T> {
  if (typeof supply === "function" || "useFactory" in Object(supply)) return supply as Provider<T> | Class<T>;
  return { useFactory: () => supply as T };
}
