/**
 * Keeps track of the parameters, bodies and schemas that are written inside operations, so that
 * they can be forgotten once their operation is done. All that is remembered about them elsewhere
 * is held weakly, and goes with them.
 */
export class InlineParts {
  private entries: { readonly cache: Map<unknown, unknown>; readonly key: unknown }[] = [];
  private isAnyShared = false;

  /** Notes that the part at this pointer was put into a cache. */
  add(pointer: string, cache: Map<unknown, unknown>, key: unknown): void {
    if (isInOperation(pointer)) {
      this.entries.push({ cache, key });
    }
  }

  /**
   * Notes that a reference or a YAML alias leads to this pointer. Read again, its schema would have
   * two identities.
   */
  markAsShared(pointer: string): void {
    if (isInOperation(pointer)) {
      this.isAnyShared = true;
    }
  }

  /**
   * Forgets the parts that were read since the last call, unless something else may hold one of
   * them.
   */
  forget(): void {
    if (!this.isAnyShared) {
      for (const { cache, key } of this.entries) {
        cache.delete(key);
      }
    }
    this.entries = [];
    this.isAnyShared = false;
  }
}

function isInOperation(pointer: string): boolean {
  return pointer.startsWith("#/paths/");
}
