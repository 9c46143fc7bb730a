// Finds text that looks like a file's name. A false find costs one row and matches no file, while
// a missed one makes a used file look unused. So in doubt a text is taken.
import { unquote } from '../text/unquote.ts';

/** These count wherever they stand. Any other extension counts only at the end of a value. */
const KNOWN_EXTENSIONS = new Set(
  `png jpg jpeg jpe jfif tif tiff tx tex rat rstexbin bmp dib dds exr fxr hdr hdri pic rgbe psd psb
  tga gif webp ktx ktx2 cin dpx rla rpf rgb sgi iff svg ico ptx vrimg cxr ifl avi mov mp4 mpg mpeg
  wmv wav mp3 ogg aif aiff flac max maxc mat chr ms mcr mse mzp mxs py ies ldt cube 3dl lut ocio
  icc abc fbx obj mtl 3ds dwg dxf dae stl ply skp rvt usd usda usdc usdz mtlx gltf glb vrscene
  vrmat vismat vrmesh vrmap vrlmap vrscan xmesh xmdat cgeo ass rs vdb aur prt bif tyc mc mcx pc2 bip bvh fig
  xaf osl oso fx fxh hlsl glsl cgfx mdl mi sbsar ttf otf xml json csv txt ini bin`.split(/\s+/),
);

/** The longest path that Windows takes without a special prefix. */
const MAX_LENGTH = 260;

const EXTENSION = /\.([a-z\d_]{1,16})(?![\p{L}\p{N}_])/giu;
/** No path holds these. */
const OUTSIDE_PATH = /[\p{Cc}"|\ufffd]/gu;
const END_OF_VALUE = /^[ \t]*(?:$|[\p{Cc}"'|;,<])/u;
const END_OF_STRING = /^\\?["']/;

/** Absolute, or with a backslash or a leading dot: `on/off` and `1/2` are no paths. */
const FOLDER_PATH =
  /^(?=[a-z]:[\\/]|[\\/]|\.\.?\/|[^\\]*\\)[^\p{Cc}"|*?;=]*[\p{L}\p{N}][^\p{Cc}"|*?;=:]*$/iu;
const ENDS_AS_FILE = /\.\d*[a-z]\w*$/i;

export function isKnownExtension(extension: string): boolean {
  return KNOWN_EXTENSIONS.has(extension.toLowerCase());
}

/**
 * Each stretch of `text` that ends like a file's name, with its folders and placeholders. Names may
 * hold spaces, so a stretch can begin with words that are no part of one.
 *
 * In `code`, where `a.b` is mostly a property, an unknown extension must end a quoted string.
 */
export function fileNamesIn(text: string, kind: 'value' | 'code' = 'value'): string[] {
  return [...new Set(eachFileNameIn(text, kind))];
}

/** The same one by one, with repeats, for a caller that may stop at a limit. */
export function* eachFileNameIn(text: string, kind: 'value' | 'code' = 'value'): Generator<string> {
  const breaks = text.matchAll(OUTSIDE_PATH);
  let [lastBreak, nextBreak] = [-1, -1];
  for (const { 0: dotted, 1: extension = '', index } of text.matchAll(EXTENSION)) {
    const end = index + dotted.length;
    const endsValue = (kind === 'code' ? END_OF_STRING : END_OF_VALUE).test(
      text.slice(end, end + 8),
    );
    if (!isKnownExtension(extension) && !(endsValue && couldBeExtension(extension))) continue;
    while (nextBreak < index) {
      lastBreak = nextBreak;
      nextBreak = breaks.next().value?.index ?? Infinity;
    }
    const start = Math.max(lastBreak + 1, end - MAX_LENGTH);
    const stretch = text.slice(start, end).trimStart();
    if (stretch.length === dotted.length) continue;
    // As in `name + "_diffuse.png"`, where the start is computed.
    const isAppended =
      kind === 'code' && /\+\s*@?"$/.test(text.slice(Math.max(0, start - 8), start));
    yield isAppended ? `*${stretch}` : stretch;
  }
}

/** Each line that is a path without a file's name, as that of a cache's folder. It gets a slash at its end. */
export function folderNamesIn(text: string): string[] {
  if (!/[\\/]/.test(text)) return [];
  return text
    .split(/[\r\n]+/)
    .map((line) => unquote(line).trim())
    .filter(
      (line) => line.length <= MAX_LENGTH && FOLDER_PATH.test(line) && !ENDS_AS_FILE.test(line),
    )
    .map((line) => (/[\\/]$/.test(line) ? line : `${line}\\`));
}

/** Whether a wrong code page would change the file's name in such a stretch, and not just the words before. */
export function endsPastAscii(stretch: string): boolean {
  const name = /[\\/]/.test(stretch) ? stretch.split(/[\\/]/) : stretch.split(' ');
  return /[^ -~]/.test(name.at(-1) ?? '');
}

/** Not the decimals of a number. */
function couldBeExtension(text: string): boolean {
  return /[a-z]/i.test(text) && !/^\d+(?:f|e\d*)$/i.test(text);
}
