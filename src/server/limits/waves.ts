/** How long an operation may keep its thread from the others. */
const TURN_MS = 5;

export interface WaveSize {
  /** Those that are being loaded. */
  lists: number;
  /** The executor holds about a kilobyte for each field that it has begun and not finished. */
  cost: number;
}

/**
 * Bounds how much of one operation is under way at once. The executor would begin every item of
 * every list together, and never let go of its thread. What waits starts in waves, so that it still
 * shares its store calls. The latest go first: they lie deepest, and finishing them frees what is above.
 */
export class Waves {
  readonly size: WaveSize;
  readonly #unmade: (() => void)[] = [];
  readonly #unbegun: { cost: number; start(): void }[] = [];
  #making = 0;
  #begunCost = 0;
  #storeCalls = 0;
  #isWaveDue = false;
  #turnEnd = performance.now() + TURN_MS;
  #pause: Promise<void> | undefined;

  constructor(size: WaveSize) {
    this.size = size;
  }

  /** A list can be paid for only when its length is known, so not all siblings are made at once. */
  make(list: () => unknown): unknown {
    if (this.#making >= this.size.lists || this.#unmade.length > 0) {
      const turn = new Promise<void>((start) => this.#unmade.push(start));
      return this.#watched(turn.then(list));
    }
    const result = list();
    if (!(result instanceof Promise)) return result;
    this.#making++;
    return this.#watched(result);
  }

  /** Resolves when items of this cost may be begun. Undefined if that is now. */
  turnOf(cost: number): Promise<void> | undefined {
    if (this.#unbegun.length === 0 && this.#begunCost + cost <= this.size.cost) {
      this.#begunCost += cost;
      return undefined;
    }
    this.#scheduleWave();
    return new Promise((start) => this.#unbegun.push({ cost, start }));
  }

  /** No wave begins while the last one waits for the store. */
  during<T>(storeCall: Promise<T>): Promise<T> {
    this.#storeCalls++;
    const ended = () => (this.#storeCalls--, this.#unbegun.length > 0 && this.#scheduleWave());
    storeCall.then(ended, ended);
    return storeCall;
  }

  /** Lets others have the thread if this operation has had it for long. */
  async pause(): Promise<void> {
    while (performance.now() > this.#turnEnd) {
      await (this.#pause ??= nextTurn().then(() => {
        this.#pause = undefined;
        this.#turnEnd = performance.now() + TURN_MS;
      }));
    }
  }

  /** For when the answer is settled: one failed item settles its list, whatever the others do. */
  dropWaiting(): void {
    this.#unmade.length = this.#unbegun.length = 0;
  }

  #scheduleWave(): void {
    if (this.#isWaveDue) return;
    this.#isWaveDue = true;
    void nextTurn().then(() => {
      this.#isWaveDue = false;
      if (this.#storeCalls > 0) return;
      this.#begunCost = 0;
      this.#turnEnd = performance.now() + TURN_MS;
      for (let next; this.#begunCost < this.size.cost && (next = this.#unbegun.pop());) {
        this.#begunCost += next.cost;
        next.start();
      }
      if (this.#unbegun.length > 0) this.#scheduleWave();
    });
  }

  #watched(result: Promise<unknown>): Promise<unknown> {
    result.then(this.#made, this.#made);
    return result;
  }

  readonly #made = (): void => {
    if (--this.#making > 0) return;
    const wave = this.#unmade.splice(-this.size.lists);
    this.#making = wave.length;
    for (const start of wave) start();
  };
}

const waitingForThread: (() => void)[] = [];

/** One operation goes on in each round of the event loop, so a new request waits for just one. */
function nextTurn(): Promise<void> {
  return new Promise((goOn) => {
    if (waitingForThread.push(goOn) === 1) setImmediate(giveTurn);
  });
}

function giveTurn(): void {
  waitingForThread.shift()?.();
  if (waitingForThread.length > 0) setImmediate(giveTurn);
}
