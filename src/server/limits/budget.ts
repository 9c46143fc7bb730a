import { getHeapStatistics } from 'node:v8';
import { GraphQLError } from 'graphql';
import type { GraphStore } from '../../graph/store/store.ts';
import { limitError } from './error.ts';
import type { Limits } from './limits.ts';
import { Waves } from './waves.ts';

const CALL_COST = 100;
const SEARCH_COST = 50;
/** Memory is looked at each time this much was spent, so a small query is never refused for it. */
const HEAP_CHECK_COST = 10_000;
const MAX_HEAP_SHARE = 0.7;

/** What one operation may still spend. Work is paid for before it is done. */
export class Budget {
  readonly limits: Limits;
  readonly lists = new Waves();
  /** Once set, nothing more is resolved. */
  refusal: GraphQLError | null = null;
  spent = 0;
  readonly #signal: AbortSignal | undefined;
  #deadline = 0;
  #nextHeapCheck = 0;

  /** `signal` tells that the client has left. */
  constructor(limits: Limits, signal?: AbortSignal) {
    this.limits = limits;
    this.#signal = signal;
    this.restart();
  }

  restart(): void {
    this.spent = 0;
    this.refusal = null;
    this.#nextHeapCheck = HEAP_CHECK_COST;
    this.#deadline = performance.now() + this.limits.seconds * 1000;
  }

  /** Null when it is granted. */
  spend(cost: number): GraphQLError | null {
    this.spent += cost;
    return (this.refusal ??= this.#overrun());
  }

  // With a path, the executor passes one error along instead of making another for each field.
  #overrun(): GraphQLError | null {
    const details = { advice: 'Ask for smaller pages, or for fewer lists in lists.', path: [] };
    if (this.spent > this.limits.cost) return limitError('cost', this.limits, details);
    if (performance.now() > this.#deadline) return limitError('seconds', this.limits, details);
    if (this.#signal?.aborted) return stop('ABORTED', 'The client has left.');
    if (this.spent < this.#nextHeapCheck) return null;

    // Large queries that are each within the limit can fill the memory together.
    this.#nextHeapCheck = this.spent + HEAP_CHECK_COST;
    const heap = getHeapStatistics();
    if (heap.used_heap_size < heap.heap_size_limit * MAX_HEAP_SHARE) return null;
    const share = `${MAX_HEAP_SHARE * 100}%`;
    return stop('SERVER_BUSY', `The server's memory is over ${share} full. ${details.advice}`);
  }
}

function stop(code: string, message: string): GraphQLError {
  return new GraphQLError(message, { path: [], extensions: { code } });
}

/** The same store, with each call paid for from the budget. */
export function meteredStore(store: GraphStore, budget: Budget): GraphStore {
  return new Proxy(store, {
    get(target, name: keyof GraphStore) {
      const member = target[name];
      if (typeof member !== 'function') return member;
      return (...args: unknown[]) => {
        const searches = name === 'reach' ? (args[0] as unknown[]).length : 0;
        const refusal = budget.spend(CALL_COST + searches * SEARCH_COST);
        return refusal ? Promise.reject(refusal) : Reflect.apply(member, target, args);
      };
    },
  });
}
