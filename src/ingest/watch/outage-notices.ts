/** Tells of each trouble once when it begins, and once when it is over. */
export class OutageNotices {
  readonly #messages = new Map<string, string>();
  readonly #tell: ((message: string) => void) | undefined;

  constructor(tell?: (message: string) => void) {
    this.#tell = tell;
  }

  begin(subject: string, message: string): void {
    if (this.#messages.get(subject) !== message) this.#tell?.(message);
    this.#messages.set(subject, message);
  }

  /** False when there was none. */
  end(subject: string, message: string): boolean {
    if (!this.#messages.delete(subject)) return false;
    this.#tell?.(message);
    return true;
  }
}
