// What a request will take is not known before it runs. So it starts in the quick lane, on the thread
// that answers everyone, and when it outgrows a lane it is dropped there and starts again in the next.

/** `disk` is for queries that read files, and `changes` for mutations and subscriptions. */
export type Lane = 'quick' | 'medium' | 'large' | 'disk' | 'changes';

export interface Allowance {
  cost: number;
  answerBytes: number;
  rowsLoaded: number;
  /** By SQLite, which holds its thread meanwhile. */
  rowsVisited: number;
  /** In SQLite. It counts for more than the rows only where they are huge, or the disk is slow. */
  storeMs: number;
}

const UNLIMITED: Allowance = {
  cost: Infinity,
  answerBytes: Infinity,
  rowsLoaded: Infinity,
  rowsVisited: Infinity,
  storeMs: Infinity,
};

/** The other lanes end only at the server's limits. */
export const ALLOWANCES: Partial<Record<Lane, Allowance & { next: Lane }>> = {
  // Each of these is some tens of milliseconds of work.
  quick: {
    cost: 10_000,
    answerBytes: 512 * 1024,
    rowsLoaded: 2500,
    rowsVisited: 20_000,
    storeMs: 100,
    next: 'medium',
  },
  // Several of these fit in memory beside one large query.
  medium: { ...UNLIMITED, cost: 100_000, answerBytes: 4 * 1024 * 1024, next: 'large' },
};

/** Long queries that arrive together must not each hold the quick lane for a whole allowance. */
const CROWDED = { forMs: 250, rowsVisited: 4000 };

let crowdedUntil = -Infinity;

export const isCrowded = (): boolean => performance.now() < crowdedUntil;

/** A query has just outgrown the quick lane. One that had only the smaller allowance proves nothing. */
export function notePassedOn(): void {
  if (!isCrowded()) crowdedUntil = performance.now() + CROWDED.forMs;
}

export function allowanceIn(lane: Lane | null): Allowance & { next?: Lane } {
  const allowance = (lane && ALLOWANCES[lane]) ?? UNLIMITED;
  if (lane !== 'quick') return allowance;
  return {
    ...allowance,
    get rowsVisited() {
      return isCrowded() ? CROWDED.rowsVisited : allowance.rowsVisited;
    },
  };
}

/** Past any of these, even parsing and validating a request may take too long for the quick lane. */
export const QUICK_SHAPE = { bodyBytes: 32 * 1024, selections: 1000, aliases: 100 };

/** What the plug-ins know of the request in hand, and what they tell of it. */
export interface Attempt {
  /** Null where one process does everything. */
  readonly lane: Lane | null;
  /** Set when it belongs in that lane. Whatever answer it then gets here is thrown away. */
  passTo?: Lane;
}
