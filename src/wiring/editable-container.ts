import "reflect-metadata";
import type { DependencyContainer, InjectionToken, RegistrationOptions } from "tsyringe";
import { OPTIONS } from "../config/config.ts";
import { getOrPut } from "../data/collections.ts";
import { capitalised } from "../data/words.ts";
import type { Container, Identified, Position, Supply } from "../model/container.ts";
import { UsageError } from "../model/errors.ts";
import type { Token } from "../model/token.ts";
import { MODULE, type TestGenerationModule } from "../rules/module.ts";
import { adoptClass } from "./adopt-class.ts";
import { checkPart, type ExtensionPoint, guardPart } from "./extension-point.ts";
import { BUILT_IN, type Origin, runUserCode, SCRIPT } from "./origin.ts";
import { type ListEntry, PartList } from "./part-list.ts";
import { findClass, toProvider } from "./provider-forms.ts";
import { type AnyProvider, TsyringeContainer } from "./tsyringe-container.ts";

type ListEdit = (list: PartList) => void;
type PartFactory = (scope: Container) => unknown;

/**
 * Adds lists that can be edited by id to tsyringe. A part's id is known only once the part is made,
 * so a list is kept as its edits, and is built when it is first asked for.
 */
export class EditableContainer extends TsyringeContainer implements Container {
  private readonly edits = new Map<InjectionToken, ListEdit[]>();
  private readonly builtLists = new Map<InjectionToken, readonly ListEntry[]>();
  /** Who is editing the container at the moment. */
  private origin: Origin = SCRIPT;

  private constructor(
    private readonly extensionPoints: ReadonlyMap<InjectionToken, ExtensionPoint>,
    private readonly outer?: EditableContainer,
  ) {
    super(outer);
  }

  static create(
    extensionPoints: ReadonlyMap<InjectionToken, ExtensionPoint>,
    outer?: EditableContainer,
  ): EditableContainer {
    const container = new EditableContainer(extensionPoints, outer);
    container.connectLists();
    return container;
  }

  add<T extends Identified>(token: Token<T>, supply: Supply<T>, position?: Position): this {
    const { origin } = this;
    const createPart = this.registerPart(token, toProvider(supply));
    return this.editList(token, (list) => list.add(createPart(list.scope), origin, position));
  }

  remove(token: Token<Identified>, ...ids: string[]): this {
    const { origin } = this;
    for (const id of ids) {
      this.editList(token, (list) => list.remove(id, origin));
    }
    return this;
  }

  replace<T>(token: Token<T>, ...args: [Supply<T>] | [string, Supply<T>]): this {
    const [id, supply] = args.length === 1 ? [undefined, args[0]] : args;
    if (id === undefined && !this.isList(token)) {
      return this.register(token, toProvider(supply));
    }
    const { origin } = this;
    const createPart = this.registerPart(token, toProvider(supply));
    return this.editList(token, (list) => list.replace(id, createPart(list.scope), origin));
  }

  reorder(token: Token<Identified>, ...ids: string[]): this {
    const { origin } = this;
    return this.editList(token, (list) => list.reorder(ids, origin));
  }

  override register<T>(
    token: InjectionToken<T>,
    provider: AnyProvider<T>,
    options?: RegistrationOptions,
  ): this {
    const { origin } = this;
    const point = this.extensionPoints.get(token);
    const needsNoGuard = point === undefined || (point.isSingle && origin === BUILT_IN);
    if (needsNoGuard) {
      return this.registerInTsyringe(token, provider, options);
    }

    const createPart = this.registerPart(token, provider, options);
    if (!point.isSingle) {
      return this.editList(token, (list) => list.add(createPart(list.scope), origin));
    }
    const createGuardedPart = (scope: DependencyContainer): unknown => {
      const part = createPart(scope as Container);
      checkPart(part, point, origin);
      return guardPart(part as object, point, origin, scope as Container);
    };
    return this.registerInTsyringe<unknown>(token, { useFactory: createGuardedPart });
  }

  override isRegistered<T>(token: InjectionToken<T>, recursive = false): boolean {
    return this.isList(token) ? recursive : super.isRegistered(token, recursive);
  }

  override reset(): void {
    super.reset();
    this.connectLists();
  }

  override createChildContainer(): EditableContainer {
    return EditableContainer.create(this.extensionPoints, this);
  }

  /** Credits the edits that the action makes to someone else. */
  actingFor<T>(origin: Origin, action: (container: this) => T): T {
    const previous = this.origin;
    this.origin = origin;
    try {
      return action(this);
    } finally {
      this.origin = previous;
    }
  }

  /** The modules, each with the name that its edits are credited to. */
  listModules(): ListEntry<TestGenerationModule>[] {
    return this.getEntries(MODULE).map(({ part, origin }) => ({
      part,
      origin: origin === SCRIPT ? `the module "${part.id}"` : origin,
    }));
  }

  /**
   * tsyringe can only append to a list, and a child's list hides its parent's. So tsyringe holds
   * one placeholder for each list, and an interceptor swaps the members in. That serves
   * `resolveAll` and `@injectAll` alike.
   */
  private connectLists(): void {
    for (const [token, point] of this.extensionPoints) {
      if (point.isSingle) {
        continue;
      }
      this.inner.register(token, { useFactory: () => undefined });
      this.inner.afterResolution(token, (_, resolved, resolutionType) => {
        if (resolutionType === "Single") {
          throw new Error(`${String(token)} is a list; use resolveAll or @injectAll.`);
        }
        (resolved as unknown[]).splice(0, 1, ...this.listParts(token, point));
      });
    }
  }

  private listParts(token: InjectionToken, point: ExtensionPoint): object[] {
    return this.getEntries(token).map(({ part, origin }) =>
      origin === BUILT_IN ? part : guardPart(part, point, origin, this),
    );
  }

  private getEntries(token: InjectionToken): readonly ListEntry[] {
    return getOrPut(this.builtLists, token, () => {
      const point = this.extensionPoints.get(token) as ExtensionPoint;
      const list = PartList.startWithBuiltIn(point, this);
      if (point.fromModule) {
        this.addPartsOfModules(list, point);
      }
      for (const edit of this.collectEdits(token)) {
        edit(list);
      }
      return list.entries;
    });
  }

  private addPartsOfModules(list: PartList, point: ExtensionPoint): void {
    for (const { part: module, origin } of this.listModules()) {
      const parts = runUserCode(
        origin,
        () => point.fromModule?.(module, this.resolve(OPTIONS)) ?? [],
      );
      if (!Array.isArray(parts)) {
        throw new UsageError(`${capitalised(origin)} must give its ${point.noun}s as an array.`);
      }
      for (const part of parts) {
        list.add(part, origin);
      }
    }
  }

  private collectEdits(token: InjectionToken): ListEdit[] {
    const inherited = this.outer?.collectEdits(token) ?? [];
    return [...inherited, ...(this.edits.get(token) ?? [])];
  }

  private editList(token: InjectionToken, edit: ListEdit): this {
    if (!this.isList(token)) {
      throw new UsageError(`${capitalised(this.origin)} edits ${String(token)}, which is no list.`);
    }
    getOrPut(this.edits, token, (): ListEdit[] => []).push(edit);
    // A module may bring members for any list.
    if (token === MODULE) {
      this.builtLists.clear();
    } else {
      this.builtLists.delete(token);
    }
    return this;
  }

  private isList(token: InjectionToken): boolean {
    const point = this.extensionPoints.get(token);
    return point !== undefined && !point.isSingle;
  }

  /** Each part gets a token of its own, so that tsyringe makes it, with any lifecycle. */
  private registerPart<T>(
    token: InjectionToken,
    provider: AnyProvider<T>,
    options?: RegistrationOptions,
  ): PartFactory {
    const partToken = Symbol(String(token));
    this.registerInTsyringe(partToken, provider, options);
    if (this.origin === BUILT_IN) {
      return (scope) => scope.resolve(partToken);
    }
    const activity = `making the ${this.extensionPoints.get(token)?.noun} of ${this.origin}`;
    return (scope) => runUserCode(activity, () => scope.resolve(partToken));
  }

  private registerInTsyringe<T>(
    token: InjectionToken<T>,
    provider: AnyProvider<T>,
    options?: RegistrationOptions,
  ): this {
    if (this.origin !== BUILT_IN) {
      for (const dependency of adoptClass(findClass(provider))) {
        this.hideGlobalRegistration(dependency);
      }
    }
    // Any list may depend on what is registered, but the modules have to stay the ones that were
    // configured.
    for (const list of this.builtLists.keys()) {
      if (list !== MODULE) {
        this.builtLists.delete(list);
      }
    }
    return super.register(token, provider, options);
  }
}
