// Files that come with 3ds Max. Every workstation has its own copy, so they are not a studio's to fix.
import { fold } from '../text/fold.ts';
import { baseName } from './local-path.ts';
import { isAbsolute, type StoredPath } from './stored-path.ts';

/** Nothing but an installation has these, whatever its folder is called. */
const DISTINCTIVE = [
  /^maps\/(?:uvwunwrap|glare|adskmtl)\//,
  /^maxcreationgraph\/compounds\//,
  /^colormanagement\/ocio_configs\//,
  /^osl\/(?:oslbitmap|uberbitmap|ubercolorcorrect|ubernoise|hdrienviron|setnumfile)\w*\.osl$/,
];

/**
 * Projects have such folders too, so these count only right under a folder that is named like an
 * installation. `maps` itself is not among them: artists put files of their own there.
 */
const COMMON = [
  /^maps\/(?:fx|particle flow presets|substance|hdrs|mental_mill|viewportcanvas)\//,
  /^(?:osl|plugindata|stdplugs|hardwareshaders|materiallibraries|colormanagement)\//,
  /^sceneassets\/photometric\//,
];

/** The default of mental ray's Glare shader, which some scenes store by name alone. */
const STOCK_NAMES = new Map([['glare_streaks_star_camera_filter.tif', ['maps', 'glare']]]);

const NAME = /3ds?[ _-]?max/;
const PROGRAMS = /(?:^|\/)(?:program[^/]*|autodesk|discreet|apps|software)\//;
const PRODUCT = /^(?:autodesk[ _-]?)?(?:3ds?[ _-]?)?max(?:[ _-]?design)?[ _-]?(?:20\d\d|\d{1,2})?$/;
/** 3ds Max makes a project of the same name in each user's documents. */
const USER_FOLDER = /(?:^|\/)(?:users|documents and settings|(?:my )?documents)\//;
/** Stock files carry the folders in which Autodesk built them. */
const BUILD_FOLDER = /(?:^|\/)3dswin\/(?:bin|exe)\/(?:(?:x64|win32)\/)?[^/]+$/;
const MATERIAL_LIBRARY = /(?:^|\/)common files\/autodesk shared$/;

const MAX_DEPTH = 32;

/** The part of a stored path that lies inside a 3ds Max installation; null for any other. */
export function pathInInstallation(stored: StoredPath): string[] | null {
  if (!isAbsolute(stored)) {
    const folder = STOCK_NAMES.get(fold(stored.segments.join('/')));
    return folder ? [...folder, ...stored.segments] : null;
  }
  const names = stored.segments.slice(0, MAX_DEPTH).map(fold);
  for (let at = 0; at < names.length; at++) {
    const [top, inside] = [names.slice(0, at).join('/'), names.slice(at).join('/')];
    const fits = (patterns: RegExp[]) => patterns.some((pattern) => pattern.test(inside));
    const isShipped =
      fits(DISTINCTIVE) ||
      (fits(COMMON) && isInstallationFolder(top)) ||
      (inside.startsWith('materials/') && MATERIAL_LIBRARY.test(top)) ||
      (inside.startsWith('maps/') && BUILD_FOLDER.test(top));
    if (isShipped) return stored.segments.slice(at);
  }
  return null;
}

/** Whether any folder on the way is named after 3ds Max or its maker. */
export function namesProduct({ segments }: StoredPath): boolean {
  return segments
    .map(fold)
    .some((name) => NAME.test(name) || PRODUCT.test(name) || /autodesk|3dswin/.test(name));
}

function isInstallationFolder(path: string): boolean {
  if (BUILD_FOLDER.test(path)) return true;
  const name = baseName(path);
  // A project's folder for scenes may be called `3dsmax` too, but has no version and lies deeper.
  const isProduct = NAME.test(name)
    ? /\d/.test(name.replace(NAME, '')) || name === path || PROGRAMS.test(path)
    : PRODUCT.test(name) && /\d/.test(name);
  return isProduct && !USER_FOLDER.test(`${path}/`);
}
