import { SCRIPT_EXTENSIONS } from '../../formats/script/index.ts';
import { File, Problem as StoredProblem, type FileRow } from '../../graph/model/files.ts';
import { related } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Problem } from '../../maxfile/problem.ts';
import { quantity } from '../../text/quantity.ts';

/** What a computed `fileIn` may load: also encrypted and zipped scripts. */
const LOADABLE = new Set([...SCRIPT_EXTENSIONS, 'mse', 'mzp', 'mxs']);

/** Whether `scriptCaveats` concerns a file. It never does a texture or a scene. */
export function isLoadable({ extension }: Pick<FileRow, 'extension'>): boolean {
  return LOADABLE.has(extension);
}

/** Why a script may have more users than are known. */
export async function scriptCaveats(store: GraphStore): Promise<Problem[]> {
  const count = await store.count(File, {
    extension: { in: SCRIPT_EXTENSIONS },
    exists: true,
    or: [
      { has: related(StoredProblem, 'fileId', { not: { code: 'INCLUDE_ESCAPE' } }) },
      { folderId: null },
      { pending: { present: true } },
    ],
  });
  const message = `${quantity(count, 'script')} may load any script: a path is computed, or the text was not read in full.`;
  return count > 0 ? [{ code: 'UNKNOWN_INCLUDES', message }] : [];
}
