import { FormatError } from './problem.ts';

const MiB = 2 ** 20;

/** What one file may ask of the reader. docs/file-format.md states the same figures. */
export const limits = {
  /** Any stream but `Scene`, after inflating; also those of settings and scripts together. */
  streamBytes: 256 * MiB,
  /** A compressed `Scene` may inflate to this, or to `inflationRatio` times its size if more. */
  inflatedBytes: 4096 * MiB,
  inflationRatio: 100,
  zstdWindowBytes: 128 * MiB,
  chunkDepth: 64,
  /** Chunks side by side outside `Scene`; also assets, and the items of other lists. */
  listItems: 1_000_000,
  sceneItems: 5_000_000,
  /** The leaves of `Scene` that are kept: names, references and parameters, never geometry. */
  keptLeaves: 20_000_000,
  keptBytes: 512 * MiB,
  keptLeafBytes: 32 * MiB,
  /** All custom streams together. */
  customStreamBytes: 64 * MiB,
  /** References followed for one kind of fact. */
  steps: 30_000_000,
  /** Results listed for one kind of fact. They count among its steps. */
  results: 5_000_000,
  /** Texts outside the list of assets that look like a file's name. */
  mentions: 100_000,
  /** Texts with an extension that are looked at, and what is kept of plug-ins' own data for that. */
  foundTexts: 1_000_000,
  foundCharacters: 64 * MiB,
  /** The longest path that Windows has. */
  pathCharacters: 32_767,
  /** What the contents of one scene may put in the store. */
  storedRows: 8_000_000,
  storedCharacters: 256 * MiB,
} as const;

export function limitExceeded(what: string, limit: number): FormatError {
  const figure = limit.toLocaleString('en-US');
  return new FormatError('LIMIT_EXCEEDED', `The limit of ${figure} ${what} is exceeded.`);
}
