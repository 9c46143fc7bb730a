import fs from 'node:fs/promises';
import { rowsUnder } from '../../../analysis/files/selection.ts';
import { DocumentReference } from '../../../graph/model/documents.ts';
import { DependsOn, File, type FileRow } from '../../../graph/model/files.ts';
import { Alias } from '../../../graph/model/folders.ts';
import type { GraphStore } from '../../../graph/store/store.ts';
import { referencesTo } from '../../guards/users.ts';
import type { Holder } from '../holder.ts';
import { isHolder } from '../load-holders.ts';
import type { Workspace } from '../workspace.ts';
import type { Destinations } from './destinations.ts';
import { placeInLink } from './folder-contents.ts';

/**
 * The further files whose paths lead into the moved folders, though to no file that moves: to a
 * folder, to an output, to a missing file, or through a link and out again.
 */
export async function holdersIntoFolders(
  workspace: Workspace,
  destinations: Destinations,
  known: readonly Holder[],
): Promise<Holder[]> {
  const { store } = workspace;
  if (destinations.roots.length === 0) return [];
  const links = (await store.find(Alias)).filter(({ path }) => destinations.links.has(path));
  const places = [...destinations.roots.map(({ from }) => from), ...links.map((l) => l.realPath)];
  const rows: FileRow[] = [];
  for (const place of new Set(places))
    for (const row of await rowsUnder(store, place))
      if (!destinations.files.has(row.path)) rows.push(row);

  const ids = rows.map(({ id }) => id);
  const [references, paths, edges] = await Promise.all([
    referencesTo(
      store,
      rows.map(({ path }) => path),
    ),
    store.findEach(DocumentReference, 'targetId', ids),
    store.findEach(DependsOn, 'toId', ids),
  ]);
  const users = new Set([
    ...references.map(({ sceneId }) => sceneId),
    ...paths.flat().map(({ fileId }) => fileId),
    ...edges.flat().map(({ fromId }) => fromId),
  ]);
  // What a list names counts as used by the scene that loads it.
  for (const { toId } of (await store.findEach(DependsOn, 'fromId', [...users])).flat())
    users.add(toId);
  for (const { file } of known) users.delete(file.id);
  const where = { and: [isHolder], id: { in: [...users] } };
  return workspace.current(await store.find(File, { where, order: ['path'] }));
}

/** The links that stay behind, and lead to something that moves or through it. */
export async function danglingLinks(store: GraphStore, destinations: Destinations) {
  const dangling: { path: string; message: string }[] = [];
  for (const { path, realPath } of await store.find(Alias)) {
    if (destinations.links.has(path)) continue;
    const text = destinations.links.size > 0 ? await fs.readlink(path).catch(() => null) : null;
    const isThrough = text !== null && destinations.rootOf(placeInLink(path, text));
    if (isThrough || destinations.of(realPath) !== realPath)
      dangling.push({ path, message: `${path} is a link to ${realPath}, and would lead nowhere.` });
  }
  return dangling;
}
