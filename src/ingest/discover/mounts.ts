// A share that is mounted inside an indexed folder leaves an empty directory behind, or none.
import { File, type FileRow } from '../../graph/model/files.ts';
import type { DirectoryRow } from '../../graph/model/folders.ts';
import { childPrefix } from '../../paths/local-path.ts';
import { fold } from '../../text/fold.ts';
import type { Run } from '../run.ts';
import type { Visit } from './walk.ts';

const CLOCK_SLACK_MS = 60_000;

/** Whether a directory that had files is now another, empty one. */
export async function looksUnmounted(run: Run, visit: Visit, old: DirectoryRow): Promise<boolean> {
  const { files, directories, links, ignoredFiles, status } = visit;
  const isEmpty = files.length + directories.length + links.length + ignoredFiles.length === 0;
  if (!isEmpty || !status || run.isForced || status.identity === old.identity) return false;
  if (old.away) return true;
  const isOtherDevice =
    old.identity !== null && deviceOf(status.identity) !== deviceOf(old.identity);
  const wasHidden =
    old.identity !== null && status.changedMs < (run.folder.indexedMs ?? 0) - CLOCK_SLACK_MS;
  // A folder that was deleted and made again looks the same, and matters only if it had scenes.
  return holdsFiles(run, old.path, isOtherDevice || wasHidden ? undefined : 'SCENE');
}

/** Whether a directory that is gone was a mount point, as an automounter's is. */
export async function wasMounted(
  run: Run,
  old: DirectoryRow,
  parent: DirectoryRow | undefined,
): Promise<boolean> {
  if (run.isForced || !old.identity || !parent?.identity) return false;
  return deviceOf(old.identity) !== deviceOf(parent.identity) && holdsFiles(run, old.path);
}

export function markedAway(old: DirectoryRow): DirectoryRow {
  const error =
    `${old.path} is away: it looks like the mount point of a share that is not mounted. ` +
    'Its graph is kept. If its files are gone for good, index it with --force.';
  return { ...old, away: true, error, digest: '' };
}

function deviceOf(identity: string): string {
  return identity.slice(0, identity.indexOf(':'));
}

async function holdsFiles(
  { store, folder }: Run,
  path: string,
  kind?: FileRow['kind'],
): Promise<boolean> {
  const where = { folderId: folder.id, kind, pathKey: { prefix: fold(childPrefix(path)) } };
  return (await store.find(File, { where, limit: 1 })).length > 0;
}
