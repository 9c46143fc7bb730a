import { libraryCaveats } from '../../analysis/usage/caveats.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { Reference, ResolvesTo, type ReferenceRow } from '../../graph/model/references.ts';
import { through } from '../../graph/query/query.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { digest } from '../../text/digest.ts';
import { fold } from '../../text/fold.ts';
import { Refusal } from '../types.ts';

export const HOW_TO_FORCE = 'To go ahead anyway, plan the move with --force (`force: true`).';
const SCENES_NAMED = 3;

/** The references that lead to any of these files, directly or through a token or a list. */
export async function referencesTo(
  store: GraphStore,
  paths: readonly string[],
): Promise<ReferenceRow[]> {
  const ids = (await filesAt(store, paths)).map(({ id }) => id);
  const rows = await store.findEach(Reference, through(ResolvesTo, 'toId', 'fromId'), ids);
  return [...new Map(rows.flat().map((row) => [row.id, row])).values()];
}

export async function filesAt(store: GraphStore, paths: readonly string[]): Promise<FileRow[]> {
  const wanted = new Set(paths);
  const files = (await store.findEach(File, 'pathKey', paths.map(fold))).flat();
  return files.filter(({ path }) => wanted.has(path));
}

export function useKey({ scenePath, storedPath }: ReferenceRow): string {
  return digest(`${scenePath}\0${storedPath}`);
}

/** Refuses to take files away from under a scene that the plan does not know of, by path or `useKey`. */
export async function checkNoOtherUsers(
  store: GraphStore,
  leaving: readonly string[],
  known: ReadonlySet<string>,
): Promise<void> {
  const other = (await referencesTo(store, leaving)).find(
    (row) => row.status !== 'OUTPUT' && !known.has(row.scenePath) && !known.has(useKey(row)),
  );
  if (!other) return;
  throw new Refusal(`${other.scenePath} has begun to use ${other.storedPath} since the plan.`);
}

/** Why files may have users that the graph lacks, or null. */
export async function whyUsersUnknown(store: GraphStore): Promise<string | null> {
  const caveats = await libraryCaveats(store);
  if (caveats.length === 0) return null;
  const unread = await store.find(File, {
    where: { readState: { in: ['UNREADABLE', 'STALE', 'PARTIAL'] } },
    order: ['path'],
    limit: SCENES_NAMED + 1,
  });
  const names = unread.map(({ path }, index) => (index < SCENES_NAMED ? path : 'and more'));
  return [
    'Some users may be unknown.',
    ...caveats.map(({ message }) => message),
    ...(names.length > 0 ? [`Not read in full: ${names.join(', ')}.`] : []),
  ].join(' ');
}
