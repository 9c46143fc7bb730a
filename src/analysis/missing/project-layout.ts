// What the names of folders say about where a project begins. No file records it without an .mxp.
import { baseName, childPrefix, isInside, parentOf } from '../../paths/local-path.ts';
import type { StoredPath } from '../../paths/stored-path.ts';
import { fold } from '../../text/fold.ts';

const words = (text: string) => new Set(text.trim().split(/\s+/));

/** The parts that most projects have. */
const PROJECT_PARTS = words(`
  scene scenes shot shots seq sequences model models mesh meshes max 3dsmax 3d asset assets sceneassets
  set sets prop props char chars characters rig rigs env environment environments anim animation
  animations lighting layout source sources src work wip autoback xref xrefs proxy proxies cache caches
  map maps tex texture textures image images img material materials mat hdr hdri lib library shared common
  reference references ref refs
`);

/** These too are in so many paths that sharing one says little. */
const COMMON = words(`
  icon icons pictures photos download downloads desktop documents users temp tmp export import data
  resources content art graphics new old backup misc other projects project newfolder diffuse normal
  1k 2k 4k 8k jpg png tga tif exr hi lo high low final
`);

const SET_ASIDE = words('autoback backup backups bak old trash');

const MAX_CLIMB = 3;

/** `02-Textures` is `textures`. */
function plainName(name: string): string {
  return fold(name)
    .replace(/^\d+[-_. ]+/, '')
    .replace(/[-_. ]/g, '');
}

export function isProjectPart(name: string): boolean {
  return PROJECT_PARTS.has(plainName(name));
}

export function isDistinctive(name: string): boolean {
  return (
    !isProjectPart(name) &&
    !COMMON.has(plainName(name)) &&
    !/^(?:v?\d+|3dsmax\d+)$/.test(plainName(name))
  );
}

/** What a file belongs to by its last two folders: the `chair` of `chair/textures/d.jpg`. */
export function subjectOf({ segments }: Pick<StoredPath, 'segments'>): string | null {
  const name = segments
    .slice(0, -1)
    .map((each, at) => (each === '..' || /^users$/i.test(segments[at - 1] ?? '') ? 'users' : each))
    .slice(-2)
    .findLast(isDistinctive);
  return name === undefined ? null : plainName(name);
}

export function hasFolder(names: readonly string[], name: string): boolean {
  return names.some((each) => plainName(each) === plainName(name));
}

/** Of the folders that lead to a file, one that marks it as a backup or another version than `stored` names. */
export function otherVersionIn(names: readonly string[], stored: readonly string[]): string | null {
  const isVersion = (name: string) => /^v\d+$/.test(plainName(name));
  const isMark = (name: string) =>
    SET_ASIDE.has(plainName(name)) || (isVersion(name) && stored.some(isVersion));
  return names.find((name) => isMark(name) && !hasFolder(stored, name)) ?? null;
}

/** The folder above `scenes`, `shots` or the like, within `root`; failing that, the file's own. */
export function likelyProject(directory: string, root: string): string {
  let project = directory;
  for (
    let [at, climbed] = [directory, 0];
    at !== root && isInside(root, at) && climbed < MAX_CLIMB;
    at = parentOf(at), climbed++
  ) {
    if (isProjectPart(baseName(at))) project = parentOf(at);
    // Past a project's own name, a `models` is the library's.
    else if (project !== directory) break;
  }
  return project;
}

/** The nearest folder above both, and the names that lead down from it to `other`. */
export function branchTo(directory: string, other: string): { base: string; names: string[] } {
  let base = directory;
  while (!isInside(base, other) && base !== parentOf(base)) base = parentOf(base);
  return { base, names: other.slice(childPrefix(base).length).split('/').filter(Boolean) };
}
