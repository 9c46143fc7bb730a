import { filesNamed, rankedFor, type SoughtFile } from '../../analysis/missing/candidates.ts';
import type { FileRow } from '../../graph/model/files.ts';
import type { Context } from '../core/context.ts';

const MAX_CANDIDATES = 20;

export const CANDIDATES = `Files of that name elsewhere in the index, best first; ${MAX_CANDIDATES} at most.`;

export async function candidatesOf(
  { load, store }: Context,
  sought: SoughtFile,
): Promise<FileRow[]> {
  const files = await load.batched('files by name', sought.nameKey, (names) =>
    filesNamed(store, names),
  );
  return rankedFor(sought, files)
    .slice(0, MAX_CANDIDATES)
    .map(({ file }) => file);
}
