import { busy } from '../refusal.ts';

export const MAX_WAITING = 200;

/** Lets so many requests run at once, and the others wait in order of arrival. */
export class Turns {
  readonly #waiting = new Set<() => void>();
  #free: number;

  constructor(atOnce: number) {
    this.#free = atOnce;
  }

  /** Gives the function that ends the turn. One who gives up waiting leaves the queue at once. */
  async take(signal: AbortSignal): Promise<() => void> {
    signal.throwIfAborted();
    if (this.#free > 0) this.#free--;
    else await this.#wait(signal);
    return () => {
      const [next] = this.#waiting;
      if (next) next();
      else this.#free++;
    };
  }

  #wait(signal: AbortSignal): Promise<void> {
    if (this.#waiting.size >= MAX_WAITING) {
      throw busy(`${MAX_WAITING} long queries are waiting, which is the limit.`, MAX_WAITING);
    }
    return new Promise((resolve, reject) => {
      const leave = () => {
        this.#waiting.delete(start);
        signal.removeEventListener('abort', giveUp);
      };
      const start = () => (leave(), resolve());
      const giveUp = () => (leave(), reject(signal.reason));
      this.#waiting.add(start);
      signal.addEventListener('abort', giveUp);
    });
  }
}
