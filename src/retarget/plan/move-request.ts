import { PathLookup } from '../../analysis/files/path-lookup.ts';
import { ScenetraceError } from '../../errors.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { folderIgnoreTest, isNeverWalked } from '../../ingest/discover/ignore.ts';
import { baseName, cleanPasted, joinPath, parentOf, toLocalPath } from '../../paths/local-path.ts';
import { applyMappings } from '../../paths/mappings.ts';
import { isAbsolute, parseStoredPath, storedName } from '../../paths/stored-path.ts';
import { aroundTokens, hasTokens, patternOf } from '../../paths/tokens.ts';
import { extensionOf } from '../../text/extension.ts';
import { fold } from '../../text/fold.ts';
import { badInput } from '../types.ts';
import { whyNotNames } from './windows-names.ts';
import type { Workspace } from './workspace.ts';

export interface MoveRequest {
  /** Local paths, with the tokens of a set of tiles or frames. */
  from: string;
  to: string;
  /** Each file's new path. */
  files: Map<string, string>;
}

export async function readMoveRequest(
  workspace: Workspace,
  given: { from: string; to: string },
): Promise<MoveRequest> {
  const { from, sources } = await findSources(workspace, given.from);
  const isBareName = parseStoredPath(cleanPasted(given.to)).kind === 'name';
  const named = isBareName
    ? joinPath(parentOf(from), cleanPasted(given.to))
    : localArgument(workspace, given.to);
  if (!workspace.guards.isIndexed(named) && !(await isAliased(workspace, named)))
    throw outside(named);
  const isFolder =
    /[\\/]$/.test(cleanPasted(given.to)) ||
    (await workspace.now.disk.locate(named))?.kind === 'folder';
  const folder = await workspace.realSpelling(isFolder ? named : parentOf(named));
  const to = joinPath(folder, baseName(isFolder ? from : named));

  const rename = renamer(baseName(from), baseName(to));
  const files = new Map(sources.map((path) => [path, joinPath(folder, rename(baseName(path)))]));
  const request = { from, to, files };
  checkDestination(workspace, request);
  return request;
}

/** An absolute path of this machine, or a stored one that the mappings cover. */
export function localArgument({ mappings, now }: Workspace, text: string): string {
  const path = parseStoredPath(cleanPasted(text));
  const mapped = applyMappings(path, mappings);
  if (mapped !== null) return mapped;
  if (now.disk.platform === 'win32' ? isAbsolute(path) : path.kind === 'rooted')
    return toLocalPath(text);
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

async function findSources({ store, mappings, now, guards }: Workspace, given: string) {
  const [matches = []] = await new PathLookup(store, mappings).files([given]);
  const existing = matches.filter(({ exists }) => exists);
  const name = storedName(cleanPasted(given));
  const placeOf = ({ path, directory }: (typeof existing)[number]) =>
    hasTokens(name) ? joinPath(directory, name) : path;
  const [from, other] = new Set(existing.map(placeOf));
  if (from === undefined) {
    throw new ScenetraceError(
      'NOT_FOUND',
      `"${given}" is no file that the index has. Folders are not moved.`,
    );
  }
  if (other !== undefined) {
    const message = `"${given}" fits both ${from} and ${other}. Give more of the path.`;
    throw new ScenetraceError('AMBIGUOUS_PATH', message);
  }
  if (!guards.isIndexed(from)) throw outside(from);
  if (!hasTokens(name)) return { from, sources: [from] };
  const { entries } = await now.disk.match(parentOf(from), patternOf(name));
  return { from, sources: entries.filter(({ kind }) => kind === 'file').map(({ path }) => path) };
}

function checkDestination({ now }: Workspace, { from, to, files }: MoveRequest): void {
  const folder = now.folderOf(to);
  if (!folder) throw outside(to);
  const inner = to.slice(folder.path.length);
  if (fold(from) === fold(to)) {
    throw badInput(`${from} is already there: 3ds Max pays no regard to letter case.`);
  }
  if (inner.split('/').some(isNeverWalked) || folderIgnoreTest(folder)(to)) {
    throw badInput(`${to} would not be indexed there, so its users and paths would be unknown.`);
  }
  if (isSceneName(from) !== isSceneName(to)) {
    throw badInput(
      `${baseName(from)} and ${baseName(to)} must both be named like scenes, or neither.`,
    );
  }
  if (extensionOf(from) !== '' && extensionOf(to) === '') {
    throw badInput(`${to} has no extension. If it is a new folder, end it with a slash.`);
  }
  const folders = inner.split('/').slice(0, -1);
  const invalid = whyNotNames([...folders, ...[...files.values()].map(baseName)]);
  if (invalid) throw badInput(`${to} cannot be the new name. ${invalid}`);
}

/** Each tile or frame keeps its numbers, and takes what is before and after them from `to`. */
function renamer(from: string, to: string): (name: string) => string {
  if (!hasTokens(from) && !hasTokens(to)) return () => to;
  if (from === to) return (name) => name;
  const [oldStart, oldTokens, oldEnd] = aroundTokens(from.normalize());
  const [start, tokens, end] = aroundTokens(to);
  if (fold(tokens) !== fold(oldTokens))
    throw badInput(`${from} and ${to} must have the same tokens.`);
  // The disk may spell an accent in more characters than the argument does.
  return (name) =>
    start + name.normalize().slice(oldStart.length, -oldEnd.length || undefined) + end;
}
