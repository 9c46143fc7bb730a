import { referencesWanting } from '../../analysis/missing/candidates.ts';
import { libraryCaveats } from '../../analysis/usage/caveats.ts';
import { isLoadable, scriptCaveats } from '../../analysis/usage/script-caveats.ts';
import { File, Problem as StoredProblem, type FileRow } from '../../graph/model/files.ts';
import { related, type Where } from '../../graph/query/where.ts';
import type { Problem } from '../../maxfile/problem.ts';
import { quantity } from '../../text/quantity.ts';
import type { Context } from '../core/context.ts';
import type { ReachListing } from './listing.ts';

export async function impactCaveats(
  { subjects, countOf }: ReachListing,
  { load, store }: Context,
): Promise<Problem[]> {
  const ids = new Set(subjects.map(({ id }) => id));
  const [library, missedUsers, ...wanting] = await Promise.all([
    load.once('caveats', () => libraryCaveats(store)),
    countOf({ kind: 'SCENE', has: related(File, 'nameKey', { exists: false }, 'nameKey') }),
    ...subjects.map((file) =>
      load.batched('wanted', file, (files) => referencesWanting(store, files)),
    ),
  ]);
  const others = wanting.flat().filter(({ targetId }) => !ids.has(targetId));
  const own: Problem[] = [];
  if (subjects.length === 0) {
    own.push({
      code: 'UNKNOWN_FILE',
      message: 'The index has no such file, and no scene names this path.',
    });
  }
  if (others[0]) {
    const count = new Set(others.map(({ id }) => id)).size;
    const message = `${quantity(count, 'broken path')} may mean this file, such as ${others[0].storedPath} in ${others[0].scenePath}.`;
    own.push({ code: 'MISSING_NAMESAKES', message });
  }
  if (missedUsers > 0) {
    const message = `For ${quantity(missedUsers, 'scene')} here, another misses an xref of the same name.`;
    own.push({ code: 'MISSING_NAMESAKES', message });
  }
  const scripts = subjects.some(isLoadable)
    ? await load.once('script caveats', () => scriptCaveats(store))
    : [];
  return [...own, ...library, ...scripts];
}

export async function dependencyCaveats(
  { subjects, countOf }: ReachListing,
  { load }: Context,
): Promise<Problem[]> {
  const unresolved = { stage: 'RESOLVE' } as const;
  const incomplete: Where<FileRow> = {
    or: [{ not: { readState: 'COMPLETE' } }, { has: related(StoredProblem, 'fileId', unresolved) }],
  };
  const own = await Promise.all(
    subjects.map(
      async ({ id, readState }) =>
        readState !== 'COMPLETE' || (await load.count(StoredProblem, 'fileId', id, unresolved)) > 0,
    ),
  );
  const count = own.filter(Boolean).length + (await countOf({ kind: 'SCENE', ...incomplete }));
  const message = `${quantity(count, 'scene')} here could not be read or resolved in full, and may need more.`;
  return count > 0 ? [{ code: 'INCOMPLETE_SCENES', message }] : [];
}
