import { eventSince, lastPosition, mergeEvents, type ChangeEvent, type Position } from './log.ts';
import type { GraphStore } from '../store/store.ts';

const POLL_MS = 500;

/** Reads a store's log for all the subscribers of a process, and only while there are any. */
export class ChangeFeed {
  readonly #store: GraphStore;
  readonly #pollMs: number;
  readonly #subscribers = new Set<Subscriber>();
  #timer: NodeJS.Timeout | undefined;

  constructor(store: GraphStore, pollMs = POLL_MS) {
    this.#store = store;
    this.#pollMs = pollMs;
  }

  get subscriberCount(): number {
    return this.#subscribers.size;
  }

  /** Gives every change after `after`; without it, every change after this call has resolved. */
  async subscribe(
    after?: Position,
    signal?: AbortSignal,
  ): Promise<AsyncIterableIterator<ChangeEvent>> {
    const start = after ?? (await lastPosition(this.#store));
    const past = after ? await eventSince(this.#store, after) : null;
    const subscriber = new Subscriber(past?.position ?? start, () => this.#leave(subscriber));
    if (past) subscriber.deliver(past);
    this.#subscribers.add(subscriber);
    this.#schedule();
    // A client that left during the reads above will never ask for an event, nor end the stream.
    if (signal?.aborted) await subscriber.return();
    else signal?.addEventListener('abort', () => void subscriber.return(), { once: true });
    return subscriber;
  }

  #leave(subscriber: Subscriber): void {
    this.#subscribers.delete(subscriber);
    if (this.#subscribers.size > 0) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #schedule(): void {
    if (this.#timer || this.#subscribers.size === 0) return;
    const again = () => {
      if (this.#timer === timer) this.#timer = undefined;
      this.#schedule();
    };
    // While the store is away the subscribers keep their positions, and miss nothing.
    const timer = setTimeout(() => void this.#poll().then(again, again), this.#pollMs).unref();
    this.#timer = timer;
  }

  /** One read for each position. Those who joined since the last poll may have their own, once. */
  async #poll(): Promise<void> {
    const groups = new Map<string, Subscriber[]>();
    for (const subscriber of this.#subscribers) {
      const group = groups.get(subscriber.position.mark);
      if (group) group.push(subscriber);
      else groups.set(subscriber.position.mark, [subscriber]);
    }
    for (const group of groups.values()) {
      const event = group[0] && (await eventSince(this.#store, group[0].position));
      if (event) for (const subscriber of group) subscriber.deliver(event);
    }
  }
}

/** Holds one event at most: what a slow reader has not taken is merged with what follows. */
class Subscriber implements AsyncIterableIterator<ChangeEvent> {
  position: Position;
  readonly #onEnd: () => void;
  readonly #readers: ((result: IteratorResult<ChangeEvent>) => void)[] = [];
  #unread: ChangeEvent | null = null;
  #ended = false;

  constructor(position: Position, onEnd: () => void) {
    this.position = position;
    this.#onEnd = onEnd;
  }

  deliver(event: ChangeEvent): void {
    this.position = event.position;
    const reader = this.#readers.shift();
    if (reader) reader({ done: false, value: event });
    else this.#unread = mergeEvents(this.#unread, event);
  }

  async next(): Promise<IteratorResult<ChangeEvent>> {
    if (this.#ended) return DONE;
    const value = this.#unread;
    this.#unread = null;
    return value ? { done: false, value } : new Promise((reader) => this.#readers.push(reader));
  }

  async return(): Promise<IteratorResult<ChangeEvent>> {
    this.#ended = true;
    this.#onEnd();
    for (const reader of this.#readers.splice(0)) reader(DONE);
    return DONE;
  }

  [Symbol.asyncIterator]() {
    return this;
  }
}

const DONE = { done: true, value: undefined } as const;
