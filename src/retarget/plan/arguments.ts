import { PathLookup } from '../../analysis/files/path-lookup.ts';
import { ScenetraceError } from '../../errors.ts';
import { cleanPasted, toLocalPath } from '../../paths/local-path.ts';
import { applyMappings } from '../../paths/mappings.ts';
import { isAbsolute, parseStoredPath } from '../../paths/stored-path.ts';
import { badInput } from '../types.ts';
import type { Workspace } from './workspace.ts';

/** An absolute path of this machine, or a stored one that the mappings cover. */
export function localArgument(workspace: Workspace, text: string): string {
  const { mappings, now } = workspace;
  const path = parseStoredPath(cleanPasted(text));
  const mapped = applyMappings(path, mappings);
  if (mapped !== null) return workspace.spelledAsIndexed(mapped);
  if (now.disk.platform === 'win32' ? isAbsolute(path) : path.kind === 'rooted')
    return workspace.spelledAsIndexed(toLocalPath(text));
  throw badInput(`"${text}" is neither an absolute path of this machine nor covered by a mapping.`);
}

export function outside(path: string): ScenetraceError {
  return new ScenetraceError('NOT_INDEXED', `${path} is outside the indexed folders.`);
}

/** Asks the store, not the disk: merely looking at a share can make Windows sign in to its host. */
export async function isAliased({ store, guards }: Workspace, path: string): Promise<boolean> {
  const spellings = await new PathLookup(store).spellings(path);
  return 'paths' in spellings && spellings.paths.some((each) => guards.isIndexed(each));
}
