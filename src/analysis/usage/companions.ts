import { File, type FileRow } from '../../graph/model/files.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import {
  areCompanions,
  byFamily,
  COMPILED_SHADER,
  CONVERTED_TEXTURES,
  familiesOf,
  isCacheOrConverted,
} from '../../paths/companions.ts';
import { isPattern, loosePatternOf } from '../../paths/tokens.ts';
import { evidenceBy, type Evidence, type EvidenceSource } from './evidence.ts';

/** A folder of frames would otherwise give each frame thousands. */
const MAX_NAMED = 3;

/** `inUse` tells which files are used or possibly used, for another reason than this one. */
export function companions(
  store: GraphStore,
  inUse: (files: readonly FileRow[]) => Promise<boolean[]>,
): EvidenceSource {
  const known = new Map<string, (nameKey: string) => Iterable<FileRow>>();

  /** The files in use in each directory. An ordinary image needs only the converted ones. */
  const load = async (directories: readonly string[], all: boolean) => {
    const unknown = [...new Set(directories)].filter((path) => !known.has(`${all} ${path}`));
    if (unknown.length === 0) return;
    const or = all
      ? undefined
      : [
          { extension: { in: [...CONVERTED_TEXTURES, COMPILED_SHADER] } },
          { nameKey: { suffix: '_tiled.exr' } },
        ];
    // Missing files count too: a renderer takes a converted texture whose source is gone.
    const found = await store.findEach(File, 'directory', unknown, {
      where: { or },
      order: ['path'],
    });
    const related = all ? found.flatMap(withRelatives) : found.flat();
    const flags = await inUse(related);
    const used = new Set(related.filter((_, index) => flags[index]));
    unknown.forEach((path, index) => {
      const files = (found[index] ?? []).filter((file) => used.has(file));
      known.set(`${all} ${path}`, companionsAmong(files));
    });
  };

  return async (files) => {
    for (const all of [true, false]) {
      const some = files.filter(
        ({ nameKey }) => familiesOf(nameKey).length > 0 && isCacheOrConverted(nameKey) === all,
      );
      await load(
        some.map(({ directory }) => directory),
        all,
      );
    }
    return files.map(({ nameKey, directory }) => {
      const companionsOf = known.get(`${isCacheOrConverted(nameKey)} ${directory}`);
      const evidence: Evidence[] = [];
      for (const other of companionsOf?.(nameKey) ?? []) {
        if (evidence.length === MAX_NAMED) break;
        evidence.push(
          evidenceBy('COMPANION', other, null, 'is in use, and this file belongs with it'),
        );
      }
      return evidence;
    });
  };
}

/** Gives those of a directory's files that a name belongs with. */
function companionsAmong(files: readonly FileRow[]) {
  const families = byFamily(files, ({ nameKey }) => nameKey);
  const sets = files.filter(isMissingSet).map((file) => ({
    file,
    pattern: loosePatternOf(file.nameKey),
  }));
  return function* (nameKey: string) {
    const starts = familiesOf(nameKey);
    for (const other of starts.flatMap((start) => families.get(start) ?? [])) {
      if (areCompanions(nameKey, other.nameKey)) yield other;
    }
    for (const { file, pattern } of sets) {
      const members = [...starts, nameKey].map((start) => `${start}.${file.extension}`);
      if (members.some((name) => pattern.test(name) && areCompanions(nameKey, name))) yield file;
    }
  };
}

/** As `skin.<UDIM>.png` is, when only the converted tiles were kept. */
function isMissingSet({ exists, nameKey }: FileRow): boolean {
  return !exists && isPattern(nameKey);
}

/** Those of a directory's files that may belong with a cache or a converted texture in it. */
function withRelatives(files: readonly FileRow[]): FileRow[] {
  const families = [...byFamily(files, ({ nameKey }) => nameKey).values()].filter(
    (family) => family.length > 1 && family.some(({ nameKey }) => isCacheOrConverted(nameKey)),
  );
  return [...new Set([...families.flat(), ...files.filter(isMissingSet)])];
}
