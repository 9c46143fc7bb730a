import { MAX_MXP_BYTES } from '../../../formats/project/mxp.ts';
import { pathsInMxp } from '../../../formats/project/paths.ts';
import { File, type FileRow } from '../../../graph/model/files.ts';
import { fileId, partId } from '../../../graph/model/ids.ts';
import { Include } from '../../../graph/model/scripts.ts';
import { related } from '../../../graph/query/where.ts';
import { realFileSystem } from '../../../paths/file-system.ts';
import { parentOf } from '../../../paths/local-path.ts';
import { Reach } from '../../../paths/reach.ts';
import { parseStoredPath } from '../../../paths/stored-path.ts';
import { decodeText } from '../../../text/decode.ts';
import { fold } from '../../../text/fold.ts';
import { reasonOf } from '../../types.ts';
import type { Draft } from '../check/merges.ts';
import type { Future } from '../check/future.ts';
import type { Holder, StoredReference } from '../holder.ts';
import { plainReference } from '../load-holders.ts';
import type { PlannedChange } from '../plan.ts';
import { noSpelling, spellings } from '../spelling.ts';
import type { Standpoint } from '../view.ts';
import type { Workspace } from '../workspace.ts';
import type { Destinations } from './destinations.ts';
import { withEndOf } from './follower.ts';

/**
 * The changes that keep the folders in each `.mxp`, its user paths too, and the includes of each
 * script leading where they do, when folders move. No search is involved: a path names one place.
 */
export async function projectAndScriptChanges(
  { store, now }: Workspace,
  future: Future,
  destinations: Destinations,
): Promise<Draft[]> {
  if (destinations.roots.length === 0) return [];
  const where = { exists: true, folderId: { present: true } };
  const or = [{ extension: 'mxp' }, { has: related(Include, 'fileId') }];
  const files = await store.find(File, { where: { ...where, or }, order: ['path'] });
  const includes = await store.findEach(
    Include,
    'fileId',
    files.map(({ id }) => id),
    { where: { status: 'OK' }, order: ['position'] },
  );
  const drafts: Draft[] = [];
  for (const [index, file] of files.entries()) {
    const holder: Holder = { kind: 'document', file, references: [], user: null };
    const isProject = file.extension === 'mxp';
    const at = now.of(holder);
    const moved = future.view.of(holder, { path: destinations.of(file.path) });
    // A project file has backslashes, as a list has.
    const then: Standpoint = isProject ? { ...moved, kind: 'list' } : moved;
    const paths = isProject
      ? await pathsOf(file, at)
      : new Set(includes[index]?.flatMap(({ storedPath }) => storedPath ?? []));
    const changes: PlannedChange[] = [];
    for (const [position, storedPath] of [...paths].entries()) {
      const place = placeFrom(at, storedPath);
      const wanted = place && (destinations.inFolders(place) ?? destinations.of(place));
      if (!place || !wanted || fold(placeFrom(then, storedPath) ?? '') === fold(wanted)) continue;
      // An include may have been found in one of 3ds Max's own folders instead.
      if (!isProject && !(await now.disk.locate(place))) continue;

      const plain = plainReference(file, isProject ? 'Folder' : 'Script', storedPath);
      const before = await at.resolve(plain);
      const reference: StoredReference = {
        ...plain,
        id: partId(file.id, 'line', position),
        position,
        origin: 'DOCUMENT',
        status: before.status,
        targetId: fileId(place),
      };
      const spelled = await spellingOf(wanted, then, storedPath);
      const to = spelled ?? storedPath;
      const refusal = spelled ? null : noSpelling(wanted);
      holder.references.push(reference);
      changes.push({ reference, to, before, after: await then.resolve(plain, to), refusal });
    }
    if (changes.length > 0) drafts.push({ holder, changes });
  }
  return drafts;
}

async function spellingOf(
  place: string,
  at: Standpoint,
  like: string,
): Promise<string | undefined> {
  const start = /^\.[\\/]/.exec(like)?.[0] ?? '';
  return (await spellings(place, at, like))
    .map((path) => withEndOf(like, isBelow(path) ? start + path : path))
    .find((path) => fold(placeFrom(at, path) ?? '') === fold(place));
}

function isBelow(path: string): boolean {
  const { kind, segments } = parseStoredPath(path);
  return ['relative', 'name', 'empty'].includes(kind) && !/^\.\.$|^[$%]/.test(segments[0] ?? '');
}

function placeFrom({ settings, platform, path }: Standpoint, stored: string): string | null {
  const found = new Reach(settings, platform).locate(parseStoredPath(stored), parentOf(path));
  return found.barrier === null ? found.path : null;
}

async function pathsOf({ path }: FileRow, { settings }: Standpoint): Promise<string[]> {
  try {
    return pathsInMxp(decodeText(await realFileSystem.read(path, MAX_MXP_BYTES), settings).text);
  } catch (error) {
    // Each of its scenes has the problem in the index.
    reasonOf(error);
    return [];
  }
}
