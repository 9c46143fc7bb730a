import { MANIFEST_SUFFIX } from '../../../formats/manifest/file-name.ts';
import { isSceneName } from '../../../formats/scene/index.ts';
import { isNeverWalked } from '../../../ingest/discover/ignore.ts';
import { findManifestBeside } from '../../../ingest/read/manifest/beside.ts';
import { companionsOnDisk, renamedCompanion } from '../../../paths/companions.ts';
import { baseName, cleanPasted, isInside, joinPath, parentOf } from '../../../paths/local-path.ts';
import { parseStoredPath, storedName } from '../../../paths/stored-path.ts';
import { aroundTokens, hasTokens } from '../../../paths/tokens.ts';
import { extensionOf } from '../../../text/extension.ts';
import { fold } from '../../../text/fold.ts';
import { quantity } from '../../../text/quantity.ts';
import { badInput } from '../../types.ts';
import { isAliased, localArgument, outside } from '../arguments.ts';
import { whyNotNames } from '../edit/windows-names.ts';
import type { Workspace } from '../workspace.ts';
import { Destinations } from './destinations.ts';
import { isIgnored } from './folder-obstacles.ts';
import { findSources, type Source } from './sources.ts';

/** Where each source goes, as `mv` reads its arguments. Folders are not yet looked into. */
export async function readMoveRequest(
  workspace: Workspace,
  inputs: readonly string[],
  destination: string,
): Promise<{ description: string; destinations: Destinations }> {
  const sources = await findSources(workspace, inputs);
  const [first] = sources;
  if (!first) throw badInput('Give something to move.');
  const isOne = inputs.length === 1 && !first.isByPattern;
  const { folder, name } = await readDestination(workspace, destination, sources, isOne);
  const placeOf = ({ from }: Source) => joinPath(folder, name ?? baseName(from));
  // A pattern may also fit the destination, or what is there already.
  const moving = sources.filter(
    ({ from, isByPattern }) => !isByPattern || (from !== folder && parentOf(from) !== folder),
  );
  if (moving.length === 0) throw badInput(`All that fits is already in ${folder}.`);

  const destinations = new Destinations();
  for (const source of moving) {
    const [{ from, files }, to] = [source, placeOf(source)];
    checkDestination(workspace, source, to);
    if (!files) destinations.addRoot(from, to);
    else destinations.named.set(fold(from), to);
    const rename = files?.[0] === from ? () => baseName(to) : renamer(source, baseName(to));
    for (const path of files ?? [])
      destinations.files.set(path, joinPath(folder, rename(baseName(path))));
  }
  await addCompanions(workspace, destinations.files);
  checkNames(destinations);

  const folders = destinations.roots.length;
  const counts = [
    ...(moving.length > folders ? [quantity(moving.length - folders, 'file')] : []),
    ...(folders > 0 ? [quantity(folders, 'folder')] : []),
  ];
  const description = isOne
    ? `Move ${first.from} to ${placeOf(first)}`
    : `Move ${counts.join(' and ')} to ${folder}`;
  return { description, destinations };
}

/** The folder that takes the sources, and the new name where one source gets one. */
async function readDestination(
  workspace: Workspace,
  given: string,
  sources: readonly Source[],
  isOne: boolean,
): Promise<{ folder: string; name: string | null }> {
  const { from, files } = sources[0] as Source;
  const text = cleanPasted(given);
  const isPlainFile = isOne && files?.[0] === from && !hasTokens(baseName(from));
  if (isPlainFile && hasTokens(storedName(given)) && /[<>]/.test(given))
    throw badInput(`${from} and ${given} must have the same tokens.`);
  const isBareName = isOne && parseStoredPath(text).kind === 'name';
  const named = isBareName ? joinPath(parentOf(from), text) : localArgument(workspace, given);
  if (!workspace.guards.isIndexed(named) && !(await isAliased(workspace, named)))
    throw outside(named);

  const found = await workspace.now.disk.locate(named);
  if (isOne && !files && found?.path === from && fold(named) === fold(from))
    throw alreadyThere(from);
  // As with `mv`, a slash after a folder's new name changes nothing.
  const isInto = found?.kind === 'folder' || (/[\\/]$/.test(text) && !(isOne && !files));
  if (isInto) return { folder: await workspace.realSpelling(named), name: null };
  if (isOne)
    return { folder: await workspace.realSpelling(parentOf(named)), name: baseName(named) };
  throw badInput(`${named} is no folder. If it is a new one, end it with a slash.`);
}

/** A `.tx` goes with its texture, the frames of a cache go together, and a manifest with its scene. */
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
  for (const [path, to] of [...files]) {
    const manifest = isSceneName(path) ? findManifestBeside(path) : null;
    if (manifest) files.set(manifest, to + MANIFEST_SUFFIX);
  }
}

function checkDestination({ now }: Workspace, { from, files }: Source, to: string): void {
  const folder = now.folderOf(to);
  if (!folder) throw outside(to);
  const inner = to.slice(folder.path.length).split('/');
  if (fold(from) === fold(to)) throw alreadyThere(from);
  if (!files && isInside(fold(from), fold(to)))
    throw badInput(`${from} cannot be moved into itself, to ${to}.`);
  if (inner.some(isNeverWalked) || isIgnored(folder, to)) {
    throw badInput(`${to} would not be indexed there, so its users and paths would be unknown.`);
  }
  if (files && isSceneName(from) !== isSceneName(to)) {
    throw badInput(
      `${baseName(from)} and ${baseName(to)} must both be named like scenes, or neither.`,
    );
  }
  if (files && extensionOf(from) !== '' && extensionOf(to) === '') {
    throw badInput(`${to} has no extension. If it is a new folder, end it with a slash.`);
  }
  const invalid = whyNotNames(files ? inner.slice(0, -1) : inner);
  if (invalid) throw badInput(`${to} cannot be the new name. ${invalid}`);
}

function checkNames({ files, roots }: Destinations): void {
  const taken = new Map<string, string>();
  for (const [from, to] of [...files, ...roots.map(({ from, to }) => [from, to] as const)]) {
    const invalid = whyNotNames([baseName(to)]);
    if (invalid) throw badInput(`${to} cannot be the new name. ${invalid}`);
    const other = taken.get(fold(to));
    if (other) throw badInput(`${other} and ${from} would both become ${to}.`);
    taken.set(fold(to), from);
  }
}

function alreadyThere(path: string) {
  return badInput(`${path} is already there: 3ds Max pays no regard to letter case.`);
}

/** Each tile or frame keeps its numbers, and takes what is before and after them from `to`. */
function renamer(source: Source, to: string): (name: string) => string {
  const from = baseName(source.from);
  if (from === to || !source.files) return (name) => name;
  const [oldStart, oldTokens, oldEnd] = aroundTokens(from.normalize());
  const [start, tokens, end] = aroundTokens(to);
  if (fold(tokens) !== fold(oldTokens))
    throw badInput(`${from} and ${to} must have the same tokens.`);
  // The disk may spell an accent in more characters than the argument does.
  return (name) =>
    start + name.normalize().slice(oldStart.length, -oldEnd.length || undefined) + end;
}
