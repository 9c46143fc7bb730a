/** Past this many names, a directory counts as changed throughout. */
const MAX_NAMES = 500;
/** In quiet periods: how long a directory that never falls quiet can keep its changes waiting. */
const LONGEST_WAIT = 10;

export interface DirectoryChange {
  directory: string;
  /** Null for anything in or under it. */
  names: Set<string> | null;
}

/** Gathers events by directory, until the directory has been quiet for a while. */
export class Backlog {
  readonly #quietMs: number;
  readonly #entries = new Map<string, DirectoryChange & { firstMs: number; lastMs: number }>();

  constructor(quietMs: number) {
    this.#quietMs = quietMs;
  }

  add(directory: string, name: string | null, now = performance.now()): void {
    let entry = this.#entries.get(directory);
    if (!entry) {
      entry = { directory, names: new Set(), firstMs: now, lastMs: now };
      this.#entries.set(directory, entry);
    }
    entry.lastMs = now;
    if (name !== null) entry.names?.add(name);
    if (name === null || (entry.names?.size ?? 0) > MAX_NAMES) entry.names = null;
  }

  /** When `take` will next give something; infinite while nothing waits. */
  get dueMs(): number {
    let due = Infinity;
    for (const { firstMs, lastMs } of this.#entries.values()) {
      due = Math.min(due, lastMs + this.#quietMs, firstMs + LONGEST_WAIT * this.#quietMs);
    }
    return due;
  }

  /** Those that are nearly due come along, so that both ends of a move are seen in one run. */
  take(now = performance.now()): DirectoryChange[] {
    if (now < this.dueMs) return [];
    const taken = [...this.#entries.values()].filter(
      ({ firstMs, lastMs }) =>
        now >= lastMs + this.#quietMs / 2 || now >= firstMs + LONGEST_WAIT * this.#quietMs,
    );
    for (const { directory } of taken) this.#entries.delete(directory);
    return taken;
  }
}
