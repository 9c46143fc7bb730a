import { type HeaderBytes, widestMask } from './header-bytes.ts';
import type { ImageProperties, PixelFormat } from './types.ts';

const FLAG = { alphaPixels: 0x1, alphaOnly: 0x2, fourCc: 0x4, palette: 0x20 };
const ALPHA_MODE = { straight: 1, premultiplied: 2, opaque: 3 };

type Row = [
  first: number,
  last: number,
  bitDepth: number,
  hasAlpha: boolean | null,
  floats?: number[],
  typeless?: number,
];

/** Ranges of DXGI_FORMAT. BC1 and BC7 choose block by block whether they carry alpha. */
const DXGI: Row[] = [
  [1, 4, 32, true, [2], 1], // RGBA
  [5, 8, 32, false, [6], 5], // RGB
  [9, 14, 16, true, [10], 9], // RGBA
  [15, 18, 32, false, [16], 15], // RG
  [23, 25, 10, true], // RGB10 A2
  [26, 26, 11, false, [26]], // R11 G11 B10
  [27, 32, 8, true], // RGBA
  [33, 38, 16, false, [34], 33], // RG
  [39, 43, 32, false, [40, 41], 39], // R
  [48, 52, 8, false], // RG
  [53, 59, 16, false, [54], 53], // R
  [60, 64, 8, false], // R
  [65, 65, 8, true], // A
  [67, 67, 9, false, [67]], // RGB9 E5
  [68, 69, 8, false], // packed RGB
  [70, 72, 8, null], // BC1
  [73, 78, 8, true], // BC2, BC3
  [79, 84, 8, false], // BC4, BC5
  [85, 85, 6, false], // B5 G6 R5
  [86, 86, 5, true], // BGR5 A1
  [87, 87, 8, true], // BGRA
  [88, 88, 8, false], // BGRX
  [90, 91, 8, true], // BGRA
  [92, 93, 8, false], // BGRX
  [94, 96, 16, false, [94, 95, 96]], // BC6H
  [97, 99, 8, null], // BC7
  [115, 115, 4, true], // BGRA4
];

/** The DXGI format for each older name: four letters, or a Direct3D 9 format number. */
const OLDER_NAMES = new Map<string | number, number>([
  ...Object.entries({ DXT1: 71, DXT2: 74, DXT3: 74, DXT4: 77, DXT5: 77 }),
  ...Object.entries({ ATI1: 80, BC4U: 80, BC4S: 81, ATI2: 83, BC5U: 83, BC5S: 84 }),
  ...Object.entries({ RGBG: 68, GRGB: 69 }),
  [36, 11],
  [110, 13],
  [111, 54],
  [112, 34],
  [113, 10],
  [114, 41],
  [115, 16],
  [116, 2],
]);

export function readDds(bytes: HeaderBytes): ImageProperties {
  const header = bytes.at(0, 128);
  const size = header.readUInt32LE(4);
  if (size !== 124) throw bytes.damaged(`it claims ${size} bytes in place of 124`);
  return {
    width: header.readUInt32LE(16),
    height: header.readUInt32LE(12),
    ...pixelFormat(bytes, header),
  };
}

function pixelFormat(bytes: HeaderBytes, header: Buffer): PixelFormat {
  const flags = header.readUInt32LE(80);
  const declaresAlpha = (flags & (FLAG.alphaPixels | FLAG.alphaOnly)) !== 0;
  if (!(flags & FLAG.fourCc)) {
    const masks = (flags & FLAG.alphaOnly ? [104] : [92, 96, 100]).map((at) =>
      header.readUInt32LE(at),
    );
    const bitDepth = flags & FLAG.palette ? 8 : widestMask(masks);
    return { bitDepth, hasAlpha: declaresAlpha, highDynamicRange: false };
  }

  const name = header.toString('latin1', 84, 88);
  if (name !== 'DX10') {
    const format = dxgiFormat(OLDER_NAMES.get(name) ?? OLDER_NAMES.get(header.readUInt32LE(84)));
    return { ...format, hasAlpha: format.hasAlpha ?? (declaresAlpha || null) };
  }

  const extension = bytes.at(128, 20);
  const format = dxgiFormat(extension.readUInt32LE(0));
  const mode = extension.readUInt32LE(16) & 7;
  if (mode === ALPHA_MODE.opaque) return { ...format, hasAlpha: false };
  const usesAlpha = mode === ALPHA_MODE.straight || mode === ALPHA_MODE.premultiplied;
  return { ...format, hasAlpha: format.hasAlpha ?? (usesAlpha || null) };
}

function dxgiFormat(code = 0): PixelFormat {
  const row = DXGI.find(([first, last]) => code >= first && code <= last);
  if (!row) return { bitDepth: null, hasAlpha: null, highDynamicRange: null };
  const [, , bitDepth, hasAlpha, floats = [], typeless] = row;
  return { bitDepth, hasAlpha, highDynamicRange: code === typeless ? null : floats.includes(code) };
}
