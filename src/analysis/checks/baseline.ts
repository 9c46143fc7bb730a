import { isInside, joinPath } from '../../paths/local-path.ts';
import { applyMappings, reverseMappings } from '../../paths/mappings.ts';
import {
  isRelative,
  parseStoredPath,
  relativeBetween,
  withForwardSlashes,
} from '../../paths/stored-path.ts';
import type { Mapping } from '../../paths/types.ts';
import { fold } from '../../text/fold.ts';
import type { Finding } from './findings.ts';

export interface BaselineEntry {
  code: string;
  /** As `Baseline.spell` gives it. */
  file: string;
  subject: string;
  reason: string;
}

/** Known findings. Their files are named so that the project can move, also to another machine. */
export class Baseline {
  readonly #root: string | null;
  readonly #mappings: readonly Mapping[];
  readonly #unmatched = new Map<string, BaselineEntry[]>();
  readonly #reasons = new Map<string, string>();

  constructor(
    entries: readonly BaselineEntry[],
    root: string | null,
    mappings: readonly Mapping[],
  ) {
    this.#root = root;
    this.#mappings = mappings;
    for (const entry of entries) {
      const key = keyOf({ ...entry, file: this.#localPath(entry.file) });
      this.#reasons.set(key, entry.reason);
      if (!this.#unmatched.get(key)?.push(entry)) this.#unmatched.set(key, [entry]);
    }
  }

  /** Why the finding is accepted, or null. */
  accept(finding: Finding): string | null {
    this.#unmatched.delete(keyOf(finding));
    return this.#reasons.get(keyOf(finding)) ?? null;
  }

  /** The entries that no finding has matched, of those that `wasChecked`. */
  stale(wasChecked: (code: string, path: string) => boolean): BaselineEntry[] {
    const entries = [...this.#unmatched.values()].flat();
    return entries.filter(({ code, file }) => wasChecked(code, this.#localPath(file)));
  }

  /** From the root. A file outside it is named by its mapped drive or share, where it has one. */
  spell(path: string): string {
    const root = this.#root;
    const [mapped] = root && isInside(root, path) ? [] : reverseMappings(path, this.#mappings);
    if (mapped) return mapped.replaceAll('\\', '/');
    const relative = root && relativeBetween(parseStoredPath(root), parseStoredPath(path));
    return relative ? withForwardSlashes(relative) : path;
  }

  #localPath(file: string): string {
    const path = parseStoredPath(file);
    const text = withForwardSlashes(path);
    const mapped = applyMappings(path, this.#mappings);
    return mapped ?? (isRelative(path) && this.#root ? joinPath(this.#root, text) : text);
  }
}

function keyOf({ code, file, subject }: Omit<BaselineEntry, 'reason'>): string {
  return fold([code, file, subject].join('\0')).replaceAll('\\', '/');
}
