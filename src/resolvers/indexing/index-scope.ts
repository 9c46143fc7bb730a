import { readlink } from 'node:fs/promises';
import { ScenetraceError } from '../../errors.ts';
import { Folder, type FolderRow } from '../../graph/model/folders.ts';
import { unreachableError, whyNoFolder } from '../../ingest/discover/reachable.ts';
import { Disk } from '../../paths/disk.ts';
import { fold } from '../../text/fold.ts';
import { realFileSystem } from '../../paths/file-system.ts';
import { childPrefix, isInside, joinPath, toLocalPath } from '../../paths/local-path.ts';
import type { Context } from '../core/context.ts';
import { oneFile } from '../core/filters.ts';

const MAX_LINKS = 8;

/**
 * The place inside an indexed folder that a path argument means, as the disk spells it. It need not
 * exist. Links are read, never followed, so nothing outside the folders is touched to find out.
 */
export async function indexScope(context: Context, input: string): Promise<string> {
  const folders = await context.store.find(Folder);
  let wanted = input;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const start = firstInside(await localPaths(context, wanted), folders);
    if (!start) break;
    const { path, leadsOn } = await descend(start.folder, start.names);
    if (!leadsOn) return path;
    wanted = path;
  }
  throw new ScenetraceError(
    'NOT_INDEXED',
    `"${input}" is not in an indexed folder. Only \`scenetrace index\` adds a folder.`,
  );
}

/** An indexed folder itself passes, since its job must record that it is away. */
export async function checkIsFolder({ store }: Context, scope: string): Promise<void> {
  if ((await store.count(Folder, { path: scope })) > 0) return;
  const found = await new Disk().find(scope);
  if (found.entries[0]?.kind !== 'folder') throw unreachableError(scope, whyNoFolder(found), false);
}

async function localPaths(context: Context, input: string): Promise<string[]> {
  const spellings = await context.load.spellings(input);
  if ('paths' in spellings) return spellings.paths;
  const file = input.split(/[\\/]/).includes('..') ? null : await oneFile(context, input);
  return file ? [file.path] : [];
}

function firstInside(paths: readonly string[], folders: readonly FolderRow[]) {
  for (const path of paths) {
    const folder =
      folders.find((each) => isInside(each.path, path)) ??
      folders.find((each) => isInside(fold(each.path), fold(path)));
    if (!folder) continue;
    const depth = childPrefix(folder.path).split('/').length - 1;
    return { folder: folder.path, names: path.split('/').slice(depth).filter(Boolean) };
  }
  return null;
}

/** Stops at the first link, with the path that it leads on to. */
async function descend(folder: string, names: readonly string[]) {
  let path = folder;
  for (const [index, name] of names.entries()) {
    // Why a directory cannot be listed is for the job to report.
    const entries = await realFileSystem.list(path).catch(() => []);
    const entry =
      entries.find((each) => each.name === name) ??
      entries.find((each) => fold(each.name) === fold(name));
    if (!entry) return { path: joinPath(path, ...names.slice(index)), leadsOn: false };
    const child = joinPath(path, entry.name);
    if (entry.kind === 'link') {
      const target = toLocalPath(await readlink(child), path);
      return { path: joinPath(target, ...names.slice(index + 1)), leadsOn: true };
    }
    path = child;
  }
  return { path, leadsOn: false };
}
