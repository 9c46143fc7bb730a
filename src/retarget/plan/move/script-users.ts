import { DependsOn, File, type FileRow } from '../../../graph/model/files.ts';
import { PackageComponent } from '../../../graph/model/packages.ts';
import { Include } from '../../../graph/model/scripts.ts';
import { linked } from '../../../graph/query/where.ts';
import { filesById } from '../../../graph/store/scan.ts';
import type { GraphStore } from '../../../graph/store/store.ts';
import { baseName, joinPath, parentOf } from '../../../paths/local-path.ts';
import { isRelative, parseStoredPath } from '../../../paths/stored-path.ts';
import { fold } from '../../../text/fold.ts';
import { wildcard } from '../../../text/wildcard.ts';
import { filesAt } from '../../guards/users.ts';
import type { PlannedChange } from '../plan.ts';
import type { Destinations } from './destinations.ts';

/** The scripts and package descriptions that a move breaks. Only a folder's move rewrites scripts. */
export async function brokenReferringAssets(
  store: GraphStore,
  destinations: Destinations,
  changes: readonly PlannedChange[],
) {
  const moved = await filesAt(store, [
    ...destinations.files.keys(),
    ...destinations.folders.keys(),
  ]);
  const ids = moved.map(({ id }) => id);
  const where = { has: linked('fromId', File, { kind: 'ASSET', coverage: null }) };
  const edges = [
    ...(await store.findEach(DependsOn, 'toId', ids, { where })),
    ...(await store.findEach(DependsOn, 'fromId', ids, { where })),
  ].flat();
  const sources = [...new Set(edges.map(({ sourceId }) => sourceId))];
  const [files, includes, components] = await Promise.all([
    filesById(
      store,
      edges.flatMap(({ fromId, toId }) => [fromId, toId]),
    ),
    store.findEach(Include, 'id', sources),
    store.findEach(PackageComponent, 'id', sources),
  ]);
  const texts = new Map([
    ...includes.flat().map(({ id, storedPath }) => [id, storedPath ?? ''] as const),
    ...components.flat().map(({ id, moduleName }) => [id, moduleName] as const),
  ]);
  const handled = new Set(
    changes.map(({ reference }) => `${reference.sceneId} ${reference.storedPath}`),
  );
  return edges.flatMap(({ fromId, toId, sourceId }) => {
    const [user, used] = [files.get(fromId), files.get(toId)];
    const text = texts.get(sourceId) ?? '';
    if (!user || !used || handled.has(`${fromId} ${text}`)) return [];
    if (holds(destinations, user, used, text)) return [];
    const message =
      destinations.of(used.path) === used.path
        ? `${user.path} names ${used.path} in its text, and may not find it from another folder.`
        : `${user.path} names ${used.path} in its text, which is not rewritten.`;
    return [{ path: user.path, message }];
  });
}

function holds(destinations: Destinations, user: FileRow, used: FileRow, text: string): boolean {
  const [from, to] = [destinations.of(user.path), destinations.of(used.path)];
  if (!used.exists && from !== user.path) return true;
  if (leadsTo(user.path, text, used.path)) return leadsTo(from, text, to);
  // Found some other way: by a full path or a search path, or through a link beside the script.
  const { segments } = parseStoredPath(text);
  const first = joinPath(user.directory, segments[0] ?? '');
  if (destinations.links.has(first)) return true;
  const isAnchored = !isRelative(parseStoredPath(text)) || /^[$%]/.test(text);
  return to === used.path && (isAnchored || parentOf(from) === user.directory);
}

/** Whether a relative path in the file at `from` names `to`: itself, its folder, or by a wildcard. */
export function leadsTo(from: string, text: string, to: string): boolean {
  const stored = parseStoredPath(text);
  if (!isRelative(stored)) return false;
  const [place, key] = [fold(joinPath(parentOf(from), ...stored.segments)), fold(to)];
  if (place === parentOf(key)) return true;
  return parentOf(place) === parentOf(key) && wildcard(baseName(place)).test(baseName(key));
}
