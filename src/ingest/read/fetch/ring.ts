/** Lends parts of one buffer, which come back in the order that they were taken. */
export class Ring {
  readonly #size: number;
  #memory: Buffer | undefined;
  readonly #lent: { start: number; end: number }[] = [];

  constructor(size: number) {
    this.#size = size;
  }

  /** Null while there is no room. `length` is above 0. */
  take(length: number): Buffer | null {
    const [oldest, newest] = [this.#lent[0], this.#lent.at(-1)];
    const hasWrapped = oldest && newest && newest.start < oldest.start;
    let start = newest?.end ?? 0;
    if (start + length > (hasWrapped ? oldest.start : this.#size)) {
      if (hasWrapped || length > (oldest?.start ?? 0)) return null;
      start = 0;
    }
    this.#lent.push({ start, end: start + length });
    return (this.#memory ??= Buffer.allocUnsafeSlow(this.#size)).subarray(start, start + length);
  }

  returnOldest(): void {
    this.#lent.shift();
  }
}
