import { File, type FileRow } from '../../graph/model/files.ts';
import type { Group } from '../../graph/query/query.ts';
import type { Where } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Problem } from '../../maxfile/problem.ts';
import { compareNames } from '../../text/fold.ts';
import { Hashes, type Present } from './hashes.ts';

export interface DuplicateGroup {
  /** SHA-256 of the content. */
  hash: string;
  size: number;
  /** By path. */
  files: FileRow[];
  /** What keeping only one would free. Hard links to one file waste nothing. */
  wastedBytes: number;
}

export interface Duplicates {
  /** The most wasteful first. */
  groups: DuplicateGroup[];
  problems: Problem[];
}

const FILES_PER_ROUND = 2000;

/** Among the indexed files that match. Sizes are compared first, then first bytes, and only then all. */
export async function findDuplicates(
  store: GraphStore,
  which: Where<FileRow>,
): Promise<Duplicates> {
  const where: Where<FileRow> = {
    folderId: { present: true },
    companion: false,
    size: { gt: 0 },
    and: [which],
  };
  const shared = (await store.group(File, { by: ['size'], where })).filter(
    ({ count }) => count > 1,
  );
  const hashes = new Hashes(store);
  const groups: DuplicateGroup[] = [];

  while (shared.length > 0) {
    const sizes: number[] = [];
    for (let files = 0; files < FILES_PER_ROUND && shared.length > 0;) {
      const { key, count } = shared.pop() as Group<FileRow>;
      sizes.push(key.size ?? 0);
      files += count;
    }
    const present = await hashes.present(
      await store.find(File, { where: { ...where, size: { in: sizes } }, order: ['path'] }),
    );
    const alike = await split([present], async ({ file }) => String(file.size));
    const equal = await split(await split(alike, (each) => hashes.head(each)), (each) =>
      hashes.whole(each),
    );
    for (const members of equal) groups.push(await groupOf(members, hashes));
    await hashes.save({ all: false });
  }
  await hashes.save({ all: true });
  groups.sort(
    (a, b) =>
      b.wastedBytes - a.wastedBytes || compareNames(a.files[0]?.path ?? '', b.files[0]?.path ?? ''),
  );
  return { groups, problems: hashes.problems.sort((a, b) => compareNames(a.message, b.message)) };
}

/** Divides each group by a key, and keeps the parts that still have several. */
async function split(
  groups: readonly Present[][],
  keyOf: (each: Present) => Promise<string | null>,
): Promise<Present[][]> {
  const divided = groups.map(async (members) => {
    const keys = await Promise.all(members.map(keyOf));
    const parts = new Map<string, Present[]>();
    members.forEach((member, index) => {
      const key = keys[index];
      if (key && !parts.get(key)?.push(member)) parts.set(key, [member]);
    });
    return [...parts.values()].filter((part) => part.length > 1);
  });
  return (await Promise.all(divided)).flat();
}

async function groupOf(members: readonly Present[], hashes: Hashes): Promise<DuplicateGroup> {
  const first = members[0] as Present;
  const size = first.file.size ?? 0;
  const copies = new Set(members.map(({ inode }) => inode)).size;
  return {
    hash: (await hashes.whole(first)) ?? '',
    size,
    files: members.map(({ file }) => file),
    wastedBytes: size * (copies - 1),
  };
}
