import { isSceneName } from '../../../formats/scene/index.ts';
import { equivalentPaths, withoutDrives } from '../../../paths/drives.ts';
import { cleanPasted, parentOf, toLocalPath } from '../../../paths/local-path.ts';
import { applyMappings, reverseMappings } from '../../../paths/mappings.ts';
import { OWN_STEPS } from '../../../paths/search.ts';
import {
  appendSegments,
  hasLongPrefix,
  isRelative,
  parseStoredPath,
  segmentsAfter,
  storedName,
  withForwardSlashes,
  withLongPrefixOf,
  type StoredPath,
} from '../../../paths/stored-path.ts';
import type { Resolution } from '../../../paths/types.ts';
import { extensionOf } from '../../../text/extension.ts';
import { fold } from '../../../text/fold.ts';
import { badInput, Refusal } from '../../types.ts';
import type { StoredReference } from '../holder.ts';
import type { PlannedChange } from '../plan.ts';
import { absoluteSpellings, leadingTo, placeOf, relativeSpelling } from '../spelling.ts';
import type { Standpoint } from '../view.ts';
import type { Workspace } from '../workspace.ts';
import { speller } from './typed-path.ts';

/** The new stored path, or null where the rule has nothing to say. It may throw a `Refusal`. */
export type Rule = (
  reference: StoredReference,
  at: Standpoint,
  details: ChangeDetails,
) => Promise<string | null>;

/** What a rule may add to its change. */
export type ChangeDetails = Pick<PlannedChange, 'matches' | 'isAsked'>;

export function replacePrefix(from: string, to: string, workspace: Workspace): Rule {
  const { mappings } = workspace;
  const [given, replacement] = [pathArgument(from, 'from'), pathArgument(to, 'to')];
  const mapped = reverseMappings(withForwardSlashes(given), mappings).map(parseStoredPath);
  const spell = speller(to, workspace);
  const replaced = (prefix: StoredPath, path: StoredPath) => {
    const rest = segmentsAfter(prefix, path);
    return rest ? [appendSegments(replacement, rest)] : [];
  };
  // The prefix may be written with the drive and the path with its share, or the other way round.
  const byDrives = (stored: StoredPath, at: Standpoint) =>
    throughDrives(stored, at)
      .filter((path) => !isMappedApart(stored, path, at))
      .flatMap((path) => replaced(given, path))
      .map((other) => {
        // A change of drive or share is meant for all. Otherwise each path stays on its own.
        const kept = isSameRoot(given, replacement)
          ? throughDrives(other, at).find((path) => isSameRoot(path, stored))
          : undefined;
        return kept && !isMappedApart(kept, other, at) ? { ...kept, root: stored.root } : other;
      });
  return async (reference, at, details) => {
    details.isAsked = true;
    const stored = parseStoredPath(reference.storedPath);
    const [path] = [
      ...replaced(given, stored),
      ...byDrives(stored, at),
      ...mapped.flatMap((prefix) => replaced(prefix, stored)),
    ];
    if (!path) return null;
    const like = hasLongPrefix(from) || hasLongPrefix(to) ? to : reference.storedPath;
    return withLongPrefixOf(like, await spell(path, reference, at));
  };
}

function throughDrives(path: StoredPath, { settings }: Standpoint): StoredPath[] {
  if (path.kind !== 'drive' && path.kind !== 'unc') return [];
  return equivalentPaths(withForwardSlashes(path), settings.drives ?? []).map(parseStoredPath);
}

/** Whether a mapping leads `path` away from what this machine's drives take for the same place. */
function isMappedApart(path: StoredPath, other: StoredPath, { settings }: Standpoint): boolean {
  const { mappings, drives = [] } = settings;
  const own = applyMappings(path, mappings);
  const theirs = applyMappings(other, mappings) ?? withForwardSlashes(other);
  return own !== null && fold(withoutDrives(own, drives)) !== fold(withoutDrives(theirs, drives));
}

function isSameRoot(a: StoredPath, b: StoredPath): boolean {
  return fold(a.root) === fold(b.root);
}

/** In a folder, one that exists or ends in a slash, each reference keeps its file name. */
export function setPath(to: string, workspace: Workspace): Rule {
  const path = pathArgument(to, 'to');
  const spell = speller(to, workspace);
  return async (reference, at, details) => {
    details.isAsked = true;
    const name = storedName(reference.storedPath);
    const isFolder =
      /[\\/]$/.test(cleanPasted(to)) ||
      (extensionOf(name) !== '' &&
        (await at.resolve({ type: 'Other', role: null, storedPath: withForwardSlashes(path) }))
          .target.entry?.kind === 'folder');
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
  return async (reference, at) => {
    const stored = parseStoredPath(reference.storedPath);
    const found = await at.resolve(reference);
    if (
      stored.kind === 'empty' ||
      found.status === 'INSTALLATION' ||
      (isRelative(stored) && found.step === null)
    )
      return null;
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
    if (isAbsent(found) || (await leadingTo(placeOf(found), reference, [way], at))) return way;
    const harm = found.status === 'OUTPUT' ? 'write to another place' : 'find another file first';
    throw new Refusal(`The relative path ${way} would ${harm}.`);
  };
}

export const makeAbsolute: Rule = async (reference, at) => {
  const stored = parseStoredPath(reference.storedPath);
  if (!isRelative(stored)) return null;
  const found = await at.resolve(reference);
  if (isAbsent(found)) {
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

function isAbsent({ step, status }: Resolution): boolean {
  return step === null && status !== 'OUTPUT';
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
