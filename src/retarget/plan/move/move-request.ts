import { PathLookup } from '../../../analysis/files/path-lookup.ts';
import { ScenetraceError } from '../../../errors.ts';
import { isSceneName } from '../../../formats/scene/index.ts';
import { Alias } from '../../../graph/model/folders.ts';
import { folderIgnoreTest, isNeverWalked } from '../../../ingest/discover/ignore.ts';
import { companionsOnDisk, renamedCompanion } from '../../../paths/companions.ts';
import { baseName, cleanPasted, joinPath, parentOf } from '../../../paths/local-path.ts';
import { parseStoredPath, storedName } from '../../../paths/stored-path.ts';
import { aroundTokens, hasTokens, patternOf } from '../../../paths/tokens.ts';
import { extensionOf } from '../../../text/extension.ts';
import { fold } from '../../../text/fold.ts';
import { badInput } from '../../types.ts';
import { isAliased, localArgument, outside } from '../arguments.ts';
import { whyNotNames } from '../edit/windows-names.ts';
import type { Workspace } from '../workspace.ts';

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
  await refuseLinks(workspace, given.from, from);
  if (
    sources[0] === from &&
    !hasTokens(baseName(from)) &&
    hasTokens(storedName(given.to)) &&
    /[<>]/.test(given.to)
  )
    throw badInput(`${from} and ${given.to} must have the same tokens.`);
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

  const rename = sources[0] === from ? () => baseName(to) : renamer(baseName(from), baseName(to));
  const files = new Map(sources.map((path) => [path, joinPath(folder, rename(baseName(path)))]));
  await addCompanions(workspace, files);
  const request = { from, to, files };
  checkDestination(workspace, request);
  return request;
}

async function findSources({ store, mappings, now, guards }: Workspace, given: string) {
  const [matches = []] = await new PathLookup(store, mappings).files([given]);
  const existing = matches.filter(({ exists }) => exists);
  const name = storedName(cleanPasted(given));
  const isSet = hasTokens(name) && !existing.some(({ nameKey }) => nameKey === fold(name));
  const placeOf = ({ path, directory }: (typeof existing)[number]) =>
    isSet ? joinPath(directory, name) : path;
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
  if (!isSet) return { from, sources: [from] };
  const { entries } = await now.disk.match(parentOf(from), patternOf(name));
  return { from, sources: entries.filter(({ kind }) => kind === 'file').map(({ path }) => path) };
}

/** The index knows a link's target, so moving "it" would take that file away from under the link. */
async function refuseLinks(
  { store, mappings }: Workspace,
  given: string,
  from: string,
): Promise<void> {
  const spellings = await new PathLookup(store, mappings).spellings(given);
  const name = storedName(cleanPasted(given));
  const pattern = patternOf(name);
  const aliases = await store.find(Alias, { where: { directory: { gt: '' } } });
  const folders = 'paths' in spellings ? spellings.paths.map((path) => fold(parentOf(path))) : [];
  const link = aliases.find(
    ({ path, directory, realPath }) =>
      pattern.test(fold(baseName(path))) &&
      (folders.includes(fold(directory)) || directory === parentOf(from)) &&
      (hasTokens(name) || realPath === from),
  );
  if (link) throw badInput(`${link.path} is a link to ${link.realPath}. Links are not moved.`);
}

/** A `.tx` goes with its texture, and the frames of a cache go together. */
async function addCompanions({ now }: Workspace, files: Map<string, string>): Promise<void> {
  for (const [companion, principal] of await companionsOnDisk(now.disk, [...files.keys()])) {
    const to = files.get(principal) ?? principal;
    const name = renamedCompanion(baseName(companion), baseName(principal), baseName(to));
    if (name === null)
      throw badInput(
        `${companion} belongs with ${principal}, and no name would keep it with ${to}.`,
      );
    files.set(companion, joinPath(parentOf(to), name));
  }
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
  if (from === to) return (name) => name;
  const [oldStart, oldTokens, oldEnd] = aroundTokens(from.normalize());
  const [start, tokens, end] = aroundTokens(to);
  if (fold(tokens) !== fold(oldTokens))
    throw badInput(`${from} and ${to} must have the same tokens.`);
  // The disk may spell an accent in more characters than the argument does.
  return (name) =>
    start + name.normalize().slice(oldStart.length, -oldEnd.length || undefined) + end;
}
