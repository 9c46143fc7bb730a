import { GraphQLError } from 'graphql';
import { limitError } from './error.ts';
import { allowanceIn, notePassedOn, type Allowance, type Attempt, type Lane } from './lanes.ts';
import type { Limits } from './limits.ts';
import { holdsMoreThan, isHeapNearlyFull } from './memory.ts';
import { Waves } from './waves.ts';

/** Memory is looked at each time this much more is held, so a small query is never refused for it. */
const MEMORY_CHECK_BYTES = 2_000_000;
/** Roughly, while a query runs. */
const BYTES_PER_COST = 200;
const BYTES_PER_ROW = 500;

// With a path, the executor passes one error along instead of making another for each field.
const DETAILS = { advice: 'Ask for smaller pages, or for fewer lists in lists.', path: [] };

/** Room for one list on each item of a full page; full pages of them are a million items. */
const WAVE = { lists: 1024, cost: 10_000 };
const QUICK_WAVE = { lists: 128, cost: 1500 };

const NOTHING: Allowance = { cost: 0, answerBytes: 0, rowsLoaded: 0, rowsVisited: 0, storeMs: 0 };

/** What one operation may still spend. Work is paid for before it is done, where that is known. */
export class Budget {
  readonly limits: Limits;
  readonly waves: Waves;
  /** Once set, nothing more is resolved. */
  refusal: GraphQLError | null = null;
  readonly #attempt: Attempt;
  readonly #allowance: Allowance & { next?: Lane };
  readonly #signal: AbortSignal | undefined;
  readonly #spent = { ...NOTHING };
  #deadline: number;
  #nextMemoryCheck = MEMORY_CHECK_BYTES;

  /** `signal` tells that the client has left. */
  constructor(limits: Limits, attempt: Attempt & { deadline: number }, signal?: AbortSignal) {
    this.limits = limits;
    this.waves = new Waves(attempt.lane === 'quick' ? QUICK_WAVE : WAVE);
    this.#attempt = attempt;
    this.#allowance = allowanceIn(attempt.lane);
    this.#deadline = attempt.deadline;
    this.#signal = signal;
  }

  get lane(): Lane | null {
    return this.#attempt.lane;
  }

  /** How many more rows it may load in this lane. */
  get rowsLeft(): number {
    return this.#allowance.rowsLoaded - this.#spent.rowsLoaded;
  }

  /** For the next change or event. The changes of one request share one answer, and so its bytes. */
  restart({ sameAnswer }: { sameAnswer: boolean }): void {
    Object.assign(this.#spent, NOTHING, sameAnswer && { answerBytes: this.#spent.answerBytes });
    this.refusal = null;
    this.#nextMemoryCheck = MEMORY_CHECK_BYTES;
    this.#deadline = Date.now() + this.limits.seconds * 1000;
  }

  get answerBytes(): number {
    return this.#spent.answerBytes;
  }

  /** Null when it is granted. */
  spend(what: keyof Allowance, amount: number): GraphQLError | null {
    const total = (this.#spent[what] += amount);
    return (this.refusal ??= this.#overrun(what, total));
  }

  /** As `spend`, for what can change while nothing is spent. */
  check(): GraphQLError | null {
    if (this.refusal) return this.refusal;
    if (Date.now() > this.#deadline) this.refusal = limitError('seconds', this.limits, DETAILS);
    else if (this.#signal?.aborted) this.refusal = stop('ABORTED', 'The client has left.');
    return this.refusal;
  }

  /** Ends the work here, since it belongs in another lane. */
  passOn(lane = this.#allowance.next): GraphQLError {
    if (!this.refusal) this.#attempt.passTo = lane;
    if (this.lane === 'quick' && lane === 'medium') notePassedOn();
    return (this.refusal ??= stop('PASSED_ON', 'It goes on elsewhere.'));
  }

  #overrun(what: keyof Allowance, total: number): GraphQLError | null {
    if ((what === 'cost' || what === 'answerBytes') && total > this.limits[what]) {
      return limitError(what, this.limits, DETAILS);
    }
    if (total > this.#allowance[what]) return this.passOn();

    const { cost, answerBytes, rowsLoaded } = this.#spent;
    const held = cost * BYTES_PER_COST + answerBytes + rowsLoaded * BYTES_PER_ROW;
    if (held < this.#nextMemoryCheck) return null;
    this.#nextMemoryCheck = held + MEMORY_CHECK_BYTES;
    return this.#lackOfMemory();
  }

  /** Queries that are each within the other limits can fill the memory together. */
  #lackOfMemory(): GraphQLError | null {
    // The memory of the change worker is mostly that of index jobs and plans, not of its answers.
    if (this.lane === null || this.lane === 'changes') {
      const message = `The server's memory is nearly full. ${DETAILS.advice}`;
      return isHeapNearlyFull() ? stop('SERVER_BUSY', message) : null;
    }
    if (this.lane === 'quick' || !holdsMoreThan(this.limits.memory)) return null;
    return this.#allowance.next ? this.passOn() : limitError('memory', this.limits, DETAILS);
  }
}

function stop(code: string, message: string): GraphQLError {
  return new GraphQLError(message, { path: [], extensions: { code } });
}
