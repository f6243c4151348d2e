/** A piece of work that others may be waiting for. */
export interface Task {
  readonly waitsFor: Set<Task>;
}

interface Entry {
  readonly task: Task;
  readonly result: Promise<unknown>;
  readonly round: number;
}

/**
 * Does each piece of work once, however many ask for it, and breaks the cycles of resources that
 * need each other.
 */
export class SharedTasks {
  /** Goes up as the run proceeds, so that work which gave nothing can be done again. */
  round = 0;
  private readonly entries = new Map<string, Entry>();

  /** Lets a result stand for work that nobody has asked for yet. Says whether it does. */
  offer(key: string, result: unknown): boolean {
    const isNew = !this.entries.has(key);
    if (isNew) {
      this.start(key, async () => result);
    }
    return isNew;
  }

  /** Says whether the work is still to be done in this round, or was begun only just now. */
  forgetIfOld(key: string): boolean {
    if ((this.entries.get(key)?.round ?? this.round) < this.round) {
      this.entries.delete(key);
    }
    return this.round > 0;
  }

  /** Gives nothing where the work already waits for the asker, since both would wait for ever. */
  async run<T>(
    key: string,
    asker: Task | undefined,
    work: (task: Task) => Promise<T>,
  ): Promise<T | undefined> {
    const entry = this.entries.get(key) ?? this.start(key, work);
    if (asker !== undefined && leadsTo(entry.task, asker, new Set())) {
      return undefined;
    }
    asker?.waitsFor.add(entry.task);
    try {
      return (await entry.result) as T;
    } finally {
      asker?.waitsFor.delete(entry.task);
    }
  }

  private start(key: string, work: (task: Task) => Promise<unknown>): Entry {
    const task: Task = { waitsFor: new Set() };
    // The work starts a moment later, once the entry and the asker's wait are on record.
    const entry = { task, round: this.round, result: Promise.resolve(task).then(work) };
    this.entries.set(key, entry);
    return entry;
  }
}

function leadsTo(from: Task, to: Task, seen: Set<Task>): boolean {
  if (from === to) {
    return true;
  }
  if (seen.has(from)) {
    return false;
  }
  seen.add(from);
  return [...from.waitsFor].some((next) => leadsTo(next, to, seen));
}
