import { PathLookup } from '../../../analysis/files/path-lookup.ts';
import { liesIn, select, type Selected } from '../../../analysis/files/selection.ts';
import { ScenetraceError } from '../../../errors.ts';
import { Alias, type AliasRow } from '../../../graph/model/folders.ts';
import { baseName, cleanPasted, joinPath, parentOf } from '../../../paths/local-path.ts';
import { storedName } from '../../../paths/stored-path.ts';
import { hasTokens, patternOf } from '../../../paths/tokens.ts';
import { fold } from '../../../text/fold.ts';
import { badInput } from '../../types.ts';
import { outside } from '../arguments.ts';
import type { Workspace } from '../workspace.ts';

/** One thing to move. */
export interface Source {
  /** A local path, with the tokens of a set of tiles or frames. */
  from: string;
  /** The file, or those of the set. Null for a folder. */
  files: string[] | null;
  isByPattern: boolean;
}

/** Each once, and nothing that lies in a folder among them. */
export async function findSources(
  workspace: Workspace,
  inputs: readonly string[],
): Promise<Source[]> {
  const { store, mappings, guards } = workspace;
  const lookup = new PathLookup(store, mappings);
  const aliases = await store.find(Alias, { where: { directory: { gt: '' } } });
  const all = new Map<string, Source>();
  for (const selected of await select(store, lookup, inputs)) {
    const sources = selected.isPattern ? matches(selected) : await named(workspace, selected);
    if (sources.length === 0) {
      const message = `"${selected.given}" fits no file or folder that the index has.`;
      throw new ScenetraceError('NOT_FOUND', message);
    }
    for (const source of sources) {
      if (!guards.isIndexed(source.from)) throw outside(source.from);
      if (!selected.isPattern) await refuseLinks(lookup, aliases, selected.given, source.from);
      all.set(source.from, source);
    }
  }
  const folders = new Set([...all.values()].flatMap(({ from, files }) => (files ? [] : from)));
  return [...all.values()].filter(({ from }) => !liesIn(folders, from));
}

function matches({ files, folders }: Selected): Source[] {
  return [
    ...folders.map((from) => ({ from, files: null, isByPattern: true })),
    ...files
      .filter(({ exists, folderId }) => exists && folderId !== null)
      .map(({ path }) => ({ from: path, files: [path], isByPattern: true })),
  ];
}

async function named({ now }: Workspace, { given, files, folders }: Selected): Promise<Source[]> {
  const existing = files.filter(({ exists }) => exists);
  const name = storedName(cleanPasted(given));
  const isSet = hasTokens(name) && !existing.some(({ nameKey }) => nameKey === fold(name));
  const places = existing.map(({ path, directory }) => (isSet ? joinPath(directory, name) : path));
  const [from, other] = new Set([...folders, ...places]);
  if (from === undefined) return [];
  if (other !== undefined) {
    const message = `"${given}" fits both ${from} and ${other}. Give more of the path.`;
    throw new ScenetraceError('AMBIGUOUS_PATH', message);
  }
  if (folders.length > 0) return [{ from, files: null, isByPattern: false }];
  if (!isSet) return [{ from, files: [from], isByPattern: false }];
  const { entries } = await now.disk.match(parentOf(from), patternOf(name));
  const members = entries.filter(({ kind }) => kind === 'file').map(({ path }) => path);
  return [{ from, files: members, isByPattern: false }];
}

/** The index knows a link's target, so moving "it" would take that file away from under the link. */
async function refuseLinks(
  lookup: PathLookup,
  aliases: readonly AliasRow[],
  given: string,
  from: string,
): Promise<void> {
  if (aliases.length === 0) return;
  const spellings = await lookup.spellings(given);
  const name = storedName(cleanPasted(given));
  const pattern = patternOf(name);
  const folders = 'paths' in spellings ? spellings.paths.map((path) => fold(parentOf(path))) : [];
  const link = aliases.find(
    ({ path, directory, realPath }) =>
      (hasTokens(name) || realPath === from) &&
      pattern.test(fold(baseName(path))) &&
      (folders.includes(fold(directory)) || directory === parentOf(from)),
  );
  if (!link) return;
  throw badInput(`${link.path} is a link to ${link.realPath}. A link moves only with its folder.`);
}
