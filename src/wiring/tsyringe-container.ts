import "reflect-metadata";
import {
  type ClassProvider,
  type DependencyContainer,
  container as globalContainer,
  type InjectionToken,
  isFactoryProvider,
  isNormalToken,
  Lifecycle,
  type Provider,
  type RegistrationOptions,
} from "tsyringe";
import type { Class } from "../model/container.ts";

export type AnyProvider<T> = Provider<T> | Class<T>;

/** tsyringe hands a factory its own container, and the factory should get ours. */
const wrappers = new WeakMap<DependencyContainer, TsyringeContainer>();

/** One of tsyringe's containers, wrapped, since tsyringe exports no class to extend. */
export abstract class TsyringeContainer implements DependencyContainer {
  protected readonly inner: DependencyContainer;
  /**
   * Every container of tsyringe descends from its global one. This one stands between that and
   * ours.
   */
  private readonly barrier: DependencyContainer;

  constructor(private readonly parent?: TsyringeContainer) {
    this.barrier = parent?.barrier ?? createBarrier();
    this.inner = (parent?.inner ?? this.barrier).createChildContainer();
    wrappers.set(this.inner, this);
  }

  abstract createChildContainer(): DependencyContainer;

  register<T>(
    token: InjectionToken<T>,
    provider: AnyProvider<T>,
    options?: RegistrationOptions,
  ): this {
    // tsyringe has an overload for each kind of provider, and none for their union.
    this.inner.register(token, wrapFactory(provider) as ClassProvider<T>, options);
    return this;
  }

  registerInstance<T>(token: InjectionToken<T>, instance: T): this {
    return this.register(token, { useValue: instance });
  }

  registerType<T>(from: InjectionToken<T>, to: InjectionToken<T>): this {
    return this.register(from, buildAlias(to));
  }

  registerSingleton<T>(from: InjectionToken<T>, to?: InjectionToken<T>): this {
    const options = { lifecycle: Lifecycle.Singleton };
    if (!isNormalToken(from)) {
      return this.register(from, buildAlias(to && !isNormalToken(to) ? to : from), options);
    }
    if (!to) {
      throw new Error(`The singleton ${String(from)} needs a class or a token to stand for.`);
    }
    return this.register(from, buildAlias(to), options);
  }

  resolve<T>(token: InjectionToken<T>): T {
    this.hideGlobalRegistration(token);
    return this.inner.resolve(token);
  }

  resolveAll<T>(token: InjectionToken<T>): T[] {
    this.hideGlobalRegistration(token);
    return this.inner.resolveAll(token);
  }

  isRegistered<T>(token: InjectionToken<T>, recursive = false): boolean {
    if (this.inner.isRegistered(token)) {
      return true;
    }
    return recursive && this.parent?.isRegistered(token, true) === true;
  }

  beforeResolution: DependencyContainer["beforeResolution"] = (...args) =>
    this.inner.beforeResolution(...args);

  afterResolution: DependencyContainer["afterResolution"] = (...args) =>
    this.inner.afterResolution(...args);

  reset(): void {
    this.inner.reset();
  }

  clearInstances(): void {
    this.inner.clearInstances();
  }

  dispose(): Promise<void> | void {
    return this.inner.dispose();
  }

  /**
   * Makes a token act as if the global container did not have it, so that two of our containers
   * share nothing.
   */
  protected hideGlobalRegistration(token: InjectionToken): void {
    if (!globalContainer.isRegistered(token) || this.barrier.isRegistered(token)) {
      return;
    }
    if (!isNormalToken(token)) {
      this.barrier.register(token, { useClass: token });
      return;
    }
    const refuse = (): never => {
      throw new Error(`${String(token)} is registered only in tsyringe's global container.`);
    };
    this.barrier.register(token, { useFactory: refuse });
  }
}

function createBarrier(): DependencyContainer {
  const barrier = globalContainer.createChildContainer();
  // A child starts with copies of its parent's container-scoped registrations.
  barrier.reset();
  return barrier;
}

function wrapFactory<T>(provider: AnyProvider<T>): AnyProvider<T> {
  if (typeof provider === "function" || !isFactoryProvider(provider)) {
    return provider;
  }
  return { useFactory: (inner) => provider.useFactory(wrappers.get(inner) ?? inner) };
}

function buildAlias<T>(target: InjectionToken<T>): Provider<T> {
  return isNormalToken(target) ? { useToken: target } : { useClass: target };
}
