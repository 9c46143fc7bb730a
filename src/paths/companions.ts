// Files that a program loads beside one that a scene names, without naming them. All names are folded.
import { isImageName } from '../formats/image/index.ts';
import { extensionOf } from '../text/extension.ts';
import { fold } from '../text/fold.ts';
import type { Disk } from './disk.ts';
import { baseName, joinPath, parentOf } from './local-path.ts';

/** A renderer converts a texture to one of these, and then prefers it. */
export const CONVERTED_TEXTURES = ['tx', 'rstexbin', 'rat', 'tex'];
export const COMPILED_SHADER = 'oso';
const SHADERS = ['osl', COMPILED_SHADER];
/** Images whose headers we do not read. */
const OTHER_IMAGES = 'gif webp rla rpf cin dpx rgb sgi iff jp2 avif'.split(' ');
const POINT_CACHES = ['mc', 'mcx'];
/** Simulations write a file for each frame. */
const FRAME_CACHES = 'vdb nvdb aur prt bif bgeo fxd f3d rpc tyc xmesh'.split(' ');
/** Mostly single files, where `tree_02` is another tree. Only a longer number is a frame's. */
const SOMETIMES_FRAMES = ['vrmesh', 'abc', 'ass', 'rs', 'cgeo', 'bin', 'vrscene'];

const CACHES = new Set(['xml', ...POINT_CACHES, ...FRAME_CACHES, ...SOMETIMES_FRAMES]);
const CACHE_NAME = /^(.*?)(?:frame-?\d{1,9}(?:tick\d{1,9})?)?$/;

/** False for the usual image, which can be the companion only of a converted texture. */
export function isCacheOrConverted(nameKey: string): boolean {
  const extension = kindOf(nameKey);
  return (
    CACHES.has(extension) ||
    extension === COMPILED_SHADER ||
    CONVERTED_TEXTURES.includes(extension) ||
    isTiled(nameKey)
  );
}

/**
 * What the frames of a cache have in common, where more follows the number: `a_0001_density.vdb`,
 * `a.0001.25.vdb`. Null for any other name.
 */
export function aroundInnerFrame(nameKey: string): string | null {
  if (!FRAME_CACHES.includes(kindOf(nameKey))) return null;
  const rest = nameKey.replace(/\d{4,9}(?:\.\d{1,3}(?=\.\D)|(?=[_-]|\.\w+\.))/, '*');
  return rest === nameKey ? null : rest;
}

/** Files that belong together have one of these in common. Each is a start of the name. */
export function familiesOf(nameKey: string): string[] {
  const [stem, extension] = [stemOf(uncompressed(nameKey)), kindOf(nameKey)];
  if (CONVERTED_TEXTURES.includes(extension)) {
    if (isImage(stem)) return startsOf(stemOf(stem));
    return [...new Set([stem, stem.replace(/_tiled$/, '')])];
  }
  if (isTiled(nameKey)) return [stem.slice(0, -'_tiled'.length)];
  if (POINT_CACHES.includes(extension)) return [CACHE_NAME.exec(stem)?.[1] ?? stem];
  if (extension === 'xml' || SHADERS.includes(extension) || isImage(nameKey)) return [stem];
  const start = beforeFrame(stem, extension);
  return start === null ? [] : [start];
}

/** Whether two different files in one folder belong together. */
export function areCompanions(a: string, b: string): boolean {
  if (a === b) return false;
  const families = familiesOf(a);
  if (!familiesOf(b).some((family) => families.includes(family))) return false;
  const [one, other] = [kindOf(a), kindOf(b)];
  if ([one, other].some((extension) => POINT_CACHES.includes(extension))) {
    return [one, other].every(
      (extension) => extension === 'xml' || POINT_CACHES.includes(extension),
    );
  }
  if (SHADERS.includes(one) && SHADERS.includes(other)) return true;
  if (isConversion(a, b) || isConversion(b, a)) return true;
  return one === other && beforeFrame(stemOf(uncompressed(a)), one) !== null;
}

/** What a companion is called once its file is; null where no name keeps the two together. */
export function renamedCompanion(companion: string, from: string, to: string): string | null {
  if (from === to) return companion;
  const [oldStart] = familiesOf(fold(from)).filter((family) => fold(companion).startsWith(family));
  const [newStart] = familiesOf(fold(to));
  if (oldStart === undefined || newStart === undefined) return null;
  const name =
    to.normalize().slice(0, newStart.length) + companion.normalize().slice(oldStart.length);
  return areCompanions(fold(to), fold(name)) ? name : null;
}

/** The companions of these files that lie on the disk, each with the file that it belongs to. */
export async function companionsOnDisk(disk: Disk, paths: readonly string[]) {
  const found = new Map<string, string>();
  const own = new Set(paths);
  for (const path of paths) {
    const [folder, nameKey] = [parentOf(path), fold(baseName(path))];
    const relatives = await disk.remember(`families\0${folder}`, async () =>
      byFamily(
        (await disk.list(folder)).filter(({ kind }) => kind !== 'folder'),
        ({ name }) => fold(name),
      ),
    );
    for (const { name } of familiesOf(nameKey).flatMap((family) => relatives.get(family) ?? [])) {
      const other = joinPath(folder, name);
      if (!own.has(other) && !found.has(other) && areCompanions(nameKey, fold(name)))
        found.set(other, path);
    }
  }
  return found;
}

export function byFamily<T>(items: readonly T[], nameKeyOf: (item: T) => string): Map<string, T[]> {
  const families = new Map<string, T[]>();
  for (const item of items) {
    for (const family of familiesOf(nameKeyOf(item))) {
      if (!families.get(family)?.push(item)) families.set(family, [item]);
    }
  }
  return families;
}

/** `a.tx`, `a.png.tx`, Arnold's `a_sRGB_ACEScg.png.tx` and V-Ray's `a_tiled.exr` are made of `a.png`. */
function isConversion(converted: string, source: string): boolean {
  const isConverted = (name: string) =>
    CONVERTED_TEXTURES.includes(extensionOf(name)) || isTiled(name);
  if (!isConverted(converted) || isConverted(source) || !isImage(source)) return false;
  const inner = stemOf(converted);
  return !isImage(inner) || extensionOf(inner) === extensionOf(source);
}

function isImage(nameKey: string): boolean {
  return isImageName(nameKey) || OTHER_IMAGES.includes(extensionOf(nameKey));
}

function isTiled(nameKey: string): boolean {
  return nameKey.endsWith('_tiled.exr');
}

/** The stem itself, and without `_raw` or two or more last parts, which may name colour spaces. */
function startsOf(stem: string): string[] {
  const parts = stem.split('_');
  return parts.flatMap((_, dropped) =>
    dropped === 1 && parts.at(-1) !== 'raw' ? [] : parts.slice(0, parts.length - dropped).join('_'),
  );
}

function beforeFrame(stem: string, extension: string): string | null {
  const least = FRAME_CACHES.includes(extension) ? 1 : SOMETIMES_FRAMES.includes(extension) ? 3 : 0;
  // A simulation may start before frame 0.
  const frame =
    /(?:(?<=[._])-)?\d{1,9}$/.exec(stem) ?? (extension === 'tyc' ? /ty[a-z]+$/.exec(stem) : null);
  return least > 0 && frame && frame[0].length >= least ? stem.slice(0, frame.index) : null;
}

function uncompressed(name: string): string {
  return name.replace(/(?<=\.(?:bgeo|ass))\.(?:sc|gz)$/, '');
}

function kindOf(name: string): string {
  return extensionOf(uncompressed(name));
}

function stemOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(0, dot) : name;
}
