import { stat } from 'node:fs/promises';
import { hashFile } from '../../paths/hash-file.ts';
import { isPlaceholder } from '../../paths/io/placeholder.ts';

const WHOLE_BYTES = 256 * 2 ** 20;

/** Compares files on the disk: by size first, and each is hashed once at most. */
export class Contents {
  readonly #known = new Map<string, ReadonlySet<string>>();
  readonly #hashes = new Map<string, Promise<string | null>>();

  /** For files whose hashes were already compared, however large they are. */
  noteEqual(paths: readonly string[]): void {
    const all = new Set(paths);
    for (const path of paths) this.#known.set(path, all);
  }

  /** False too where either is empty, as a placeholder is, cannot be read, would have to be downloaded, or is too large to compare while someone waits. */
  async areEqual(a: string, b: string): Promise<boolean> {
    if (a === b || this.#known.get(a)?.has(b)) return true;
    const [one, other] = await Promise.all([a, b].map((path) => stat(path).catch(() => null)));
    if (
      !one?.isFile() ||
      !other?.isFile() ||
      one.size !== other.size ||
      one.size === 0 ||
      one.size > WHOLE_BYTES
    )
      return false;
    if ((await isPlaceholder(a, one)) || (await isPlaceholder(b, other))) return false;
    const [first, second] = await Promise.all([this.#hashOf(a), this.#hashOf(b)]);
    return first !== null && first === second;
  }

  #hashOf(path: string): Promise<string | null> {
    const hash = this.#hashes.get(path) ?? hashFile(path).catch(() => null);
    this.#hashes.set(path, hash);
    return hash;
  }
}
