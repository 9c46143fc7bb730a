import { limits } from '../../../maxfile/limits.ts';
import { composed } from '../../../text/fold.ts';

export const SCENE_FILE = /\.(max|chr)$/i;
/** The type decides which user paths are searched. */
const TYPES: [RegExp, string][] = [
  [SCENE_FILE, 'XRef'],
  [/\.(bmp|cin|dds|exr|gif|hdr|ifl|jpe?g|png|psd|rgb|rla|rpf|tga|tiff?|tx|avi|mov)$/i, 'Bitmap'],
  [/\.osl$/i, 'OSL'],
  [/\.ocio$/i, 'ColorConfig'],
];
/** Has an extension, so is no folder, and no character that Windows forbids. */
const FILE_PATH = /^[^\p{Cc}"|*]+\.\w{1,16}$/u;

export function isFilePath(text: string): boolean {
  return text.length <= limits.pathCharacters && FILE_PATH.test(text);
}

export function typeByExtension(path: string): string {
  return TYPES.find(([pattern]) => pattern.test(path))?.[1] ?? 'Other';
}

/** Without regard to letter case, to the kind of slash, or to the doubled slashes of a script. */
export function comparable(path: string): string {
  return composed(path)
    .toLowerCase()
    .replace(/(?<!^)[\\/]+|\\/g, '/');
}

export function fileName(path: string): string {
  return comparable(path).split(/[/:]/).at(-1) ?? '';
}
