import { ScenetraceError } from '../../../errors.ts';
import { equivalentPaths } from '../../../paths/drives.ts';
import { cleanPasted } from '../../../paths/local-path.ts';
import { parseStoredPath, withForwardSlashes } from '../../../paths/stored-path.ts';
import { machineDrives } from '../../../paths/windows/machine-drives.ts';
import { fold } from '../../../text/fold.ts';
import type { StoredReference } from '../holder.ts';

/** References as a person names them: by the stored path in any spelling, the file name, or the id. */
export class PathChoice {
  readonly #texts = new Map<string, string>();
  readonly #used = new Set<string>();

  constructor(texts: readonly string[]) {
    for (const text of texts) this.#texts.set(keyOf(cleanPasted(text)), text);
  }

  /** The texts that name it, the most exact first. */
  textsFor({ id, storedPath, written, nameKey }: StoredReference): string[] {
    if (this.#texts.size === 0) return [];
    const own = [keyOf(storedPath), keyOf(written?.storedPath ?? storedPath)];
    const throughDrives = own.flatMap((key) => equivalentPaths(key, machineDrives())).map(fold);
    const keys = [fold(id), ...own, ...throughDrives, nameKey];
    const texts = keys.flatMap((key) => this.#texts.get(key) ?? []);
    for (const text of texts) this.#used.add(text);
    return texts;
  }

  has(reference: StoredReference): boolean {
    return this.textsFor(reference).length > 0;
  }

  /** A misspelt one would change what the user meant to leave alone, or nothing without a word. */
  checkAllFit(): void {
    const idle = [...this.#texts.values()].find((text) => !this.#used.has(text));
    if (idle !== undefined)
      throw new ScenetraceError(
        'NOT_FOUND',
        `No file in the scope stores a path or a name "${idle}".`,
      );
  }
}

function keyOf(path: string): string {
  return fold(withForwardSlashes(parseStoredPath(path)));
}
