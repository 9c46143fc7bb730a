import { filesNamed, rankedFor } from '../../analysis/missing/candidates.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import type { FileRow } from '../../graph/model/files.ts';
import type { ReferenceRow } from '../../graph/model/references.ts';
import { cleanPasted, joinPath, parentOf, toLocalPath } from '../../paths/local-path.ts';
import { applyMappings, reverseMappings } from '../../paths/mappings.ts';
import { OWN_STEPS } from '../../paths/search.ts';
import {
  appendSegments,
  isRelative,
  parseStoredPath,
  segmentsAfter,
  storedName,
  withForwardSlashes,
  type StoredPath,
} from '../../paths/stored-path.ts';
import { hasTokens } from '../../paths/tokens.ts';
import { extensionOf } from '../../text/extension.ts';
import { fold } from '../../text/fold.ts';
import { badInput, Refusal } from '../types.ts';
import {
  absoluteSpellings,
  leadingTo,
  noSpelling,
  placeOf,
  relativeSpelling,
  spellings,
} from './spelling.ts';
import { speller } from './typed-path.ts';
import type { Standpoint, Workspace } from './workspace.ts';

/** The new stored path, or null where the rule has nothing to say. It may throw a `Refusal`. */
export type Rule = (reference: ReferenceRow, at: Standpoint) => Promise<string | null>;

export function replacePrefix(from: string, to: string, workspace: Workspace): Rule {
  const { mappings } = workspace;
  const [given, replacement] = [pathArgument(from, 'from'), pathArgument(to, 'to')];
  const mapped = reverseMappings(withForwardSlashes(given), mappings).map(parseStoredPath);
  const spell = speller(to, workspace);
  return async (reference, at) => {
    const stored = parseStoredPath(reference.storedPath);
    const rests = [given, ...mapped].map((prefix) => segmentsAfter(prefix, stored));
    const rest = rests.find((each) => each !== null);
    return rest ? spell(appendSegments(replacement, rest), reference, at) : null;
  };
}

/** In a folder, one that exists or ends in a slash, each reference keeps its file name. */
export function setPath(to: string, workspace: Workspace): Rule {
  const path = pathArgument(to, 'to');
  const spell = speller(to, workspace);
  return async (reference, at) => {
    const name = storedName(reference.storedPath);
    const isFolder =
      /[\\/]$/.test(cleanPasted(to)) ||
      (extensionOf(name) !== '' &&
        (await at.resolve('Other', withForwardSlashes(path))).target.entry?.kind === 'folder');
    return spell(appendSegments(path, isFolder ? [name] : []), reference, at);
  };
}

export const stripPath: Rule = async ({ storedPath }) => storedName(storedPath) || null;

export function changeExtension(from: string | null, to: string): Rule {
  const [old, extension] = [
    from === null ? null : fold(extensionArgument(from)),
    extensionArgument(to),
  ];
  return async ({ storedPath }) => {
    const has = extensionOf(storedName(storedPath));
    if (has === '' || has === fold(extension) || has !== (old ?? has)) return null;
    // Whoever converts all textures does not mean the xrefs.
    if (old === null && isSceneName(storedName(storedPath))) return null;
    const dot = storedPath.lastIndexOf('.') + 1;
    return storedPath.slice(0, dot) + extension + storedPath.slice(dot + has.length);
  };
}

export function makeRelative(base: 'PROJECT' | 'SCENE'): Rule {
  return async ({ type, storedPath }, at) => {
    const stored = parseStoredPath(storedPath);
    const found = await at.resolve(type, storedPath);
    if (stored.kind === 'empty' || (isRelative(stored) && found.step === null)) return null;
    const folder = base === 'SCENE' ? parentOf(at.path) : await at.projectFolder();
    if (folder === null) throw new Refusal('The scene is in no project: no .mxp file is above it.');

    // The path as it is written may go through a link, which Windows sees as a plain folder.
    const asWritten = OWN_STEPS.includes(found.step) && applyMappings(stored, at.settings.mappings);
    const way = relativeSpelling(folder, asWritten || placeOf(found), at);
    if (way === null) {
      throw new Refusal(
        `No relative path leads there from ${folder}: it is on another drive or share.`,
      );
    }
    if (found.status === 'MISSING' || (await leadingTo(placeOf(found), type, [way], at)))
      return way;
    const harm = found.status === 'OUTPUT' ? 'write to another place' : 'find another file first';
    throw new Refusal(`The relative path ${way} would ${harm}.`);
  };
}

export const makeAbsolute: Rule = async ({ type, storedPath }, at) => {
  const stored = parseStoredPath(storedPath);
  if (!isRelative(stored)) return null;
  const found = await at.resolve(type, storedPath);
  if (found.status === 'MISSING') {
    throw new Refusal('The file is missing, so it is not known where its path starts.');
  }
  const [path] = absoluteSpellings(placeOf(found), at);
  if (path) return path;
  throw new Refusal(`No mapping leads to ${placeOf(found)}, so its Windows path is not known.`);
};

export const convertToUnc: Rule = async ({ storedPath }, at) => {
  const stored = parseStoredPath(storedPath);
  if (stored.kind !== 'drive') return null;
  const local = applyMappings(stored, at.settings.mappings) ?? withForwardSlashes(stored);
  const unc = absoluteSpellings(local, at).find((path) => parseStoredPath(path).kind === 'unc');
  if (unc) return unc;
  throw new Refusal(
    'No mapping ties this path to a share. Map the drive and the share to one folder.',
  );
};

export function relinkMissing({ store }: Workspace): Rule {
  const byName = new Map<string, FileRow[]>();
  return async (reference, at) => {
    const { type, storedPath, nameKey, status } = reference;
    if (status !== 'MISSING' || (await at.resolve(type, storedPath)).status !== 'MISSING')
      return null;
    const files = byName.get(nameKey) ?? (await filesNamed(store, [nameKey]))[0] ?? [];
    byName.set(nameKey, files);

    // The tiles or frames in one folder are one candidate.
    const name = storedName(storedPath);
    const ranked = rankedFor(reference, files);
    const best = new Set(
      ranked
        .filter(({ score }) => score === ranked[0]?.score)
        .map(({ file }) => (hasTokens(name) ? joinPath(file.directory, name) : file.path)),
    );
    const [local, second] = best;
    if (local === undefined) return null;
    if (second) {
      throw new Refusal(
        `It is ambiguous: ${best.size} files fit equally, such as ${local} and ${second}.`,
      );
    }
    const candidates = await spellings(local, at, storedPath);
    if (candidates.length === 0) throw new Refusal(noSpelling(local));
    const path = await leadingTo(local, type, candidates, at);
    if (path && (await at.resolve(type, path)).status !== 'MISSING') return path;
    throw new Refusal(`Its candidate ${local} is not found there now. Index again.`);
  };
}

function pathArgument(text: string, name: string): StoredPath {
  const typed = cleanPasted(text);
  const path = parseStoredPath(/^~(?:\/|$)/.test(typed) ? toLocalPath(typed) : typed);
  if (path.kind === 'empty') throw badInput(`\`${name}\` is empty. Give a path, or "." for none.`);
  return path;
}

function extensionArgument(text: string): string {
  const extension = text.trim().replace(/^\*?\./, '');
  if (/^[\p{L}\p{N}_-]{1,32}$/u.test(extension)) return extension;
  throw badInput(`"${text}" is not an extension such as "png".`);
}
