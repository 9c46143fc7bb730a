import fc from 'fast-check';
import * as make from './headers.ts';
import { encode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { isImageName } from '../../../src/formats/image/index.ts';
import { readImageHeader } from '../../../src/formats/image/read-header.ts';
import { bufferSource } from '../../../src/maxfile/compound/source.ts';
import { FormatError } from '../../../src/maxfile/problem.ts';

function sourceOf(bytes: Uint8Array) {
  const reads: number[] = [];
  const readInto = (target: Uint8Array, position: number) => {
    reads.push(target.length);
    return bufferSource(bytes).readInto(target, position);
  };
  return { size: bytes.length, readInto, reads };
}
const read = (bytes: Uint8Array, name = 'a.tga') => readImageHeader(sourceOf(bytes), name);

const rgb = { 258: [8, 8, 8], 262: [2], 277: [3] };
const rgba = { 258: [16, 16, 16, 16], 262: [2], 277: [4] };
const floats = { 258: [32, 32, 32], 339: [3, 3, 3] };
const masks565 = [0xf800, 0x07e0, 0x001f, 0];
const masks8888 = [0xff0000, 0xff00, 0xff, 0xff000000];
const thumbnail = make.jpegSegment(0xe1, make.jpeg({ height: 16 }));

type Case = [string, Buffer, depth: number | null, alpha: boolean | null, hdr?: boolean | null];
const CASES: Record<string, Case[]> = {
  PNG: [
    ['RGB', make.png(8, 2), 8, false],
    ['16-bit RGBA', make.png(16, 6), 16, true],
    ['grey with alpha', make.png(8, 4), 8, true],
    ['1-bit grey', make.png(1, 0), 1, false],
    ['a palette', make.png(4, 3, { PLTE: 48 }), 8, false],
    ['tRNS behind a long profile', make.png(8, 2, { iCCP: 50_000, tRNS: 6 }), 8, true],
  ],
  JPEG: [
    ['baseline', make.jpeg(), 8, false],
    ['12-bit progressive', make.jpeg({ marker: 0xc2, depth: 12 }), 12, false],
    ['a thumbnail first', make.jpeg({ before: [thumbnail] }), 8, false],
    ['tables first', make.jpeg({ before: [make.jpegSegment(0xc4, Buffer.alloc(9))] }), 8, false],
    ['stray bytes', make.jpeg({ before: [thumbnail, Buffer.from([0, 7, 255, 255])] }), 8, false],
  ],
  TGA: [
    ['24 bits', make.tga(2, 24), 8, false],
    ['32 bits, run-length coded', make.tga(10, 32, 8), 8, true],
    ['32 bits with no alpha declared', make.tga(2, 32), 8, null],
    ['16 bits', make.tga(2, 16, 1), 5, true],
    ['grey', make.tga(3, 8), 8, false],
    ['grey with alpha', make.tga(11, 16, 8), 8, true],
    ['a palette', make.tga(1, 8, 0, 24), 8, false],
  ],
  TIFF: [
    ['RGB', make.tiff(rgb), 8, false],
    ['big-endian RGBA', make.tiff({ ...rgba, 338: [2] }, { order: 'MM' }), 16, true],
    ['an undeclared fourth sample', make.tiff(rgba), 16, null],
    ['an unspecified fourth sample', make.tiff({ ...rgba, 338: [0] }), 16, null],
    ['CMYK', make.tiff({ ...rgba, 262: [5] }), 16, false],
    ['floats', make.tiff({ ...rgb, ...floats }), 32, false, true],
    ['LogLuv', make.tiff({ ...rgb, 262: [32845] }), 32, false, true],
    ['defaults only', make.tiff({}), 1, false],
    ['BigTIFF', make.tiff({ ...rgba, 338: [1] }, { big: true }), 16, true],
    ['big-endian BigTIFF', make.tiff(rgb, { big: true, order: 'MM' }), 8, false],
  ],
  BMP: [
    ['24 bits', make.bmp(), 8, false],
    ['top row first', make.bmp({ height: -200 }), 8, false],
    ['the oldest header', make.bmp({ size: 12, bits: 4 }), 8, false],
    ['32 bits without masks', make.bmp({ bits: 32 }), 8, null],
    ['5-6-5 masks', make.bmp({ bits: 16, compression: 3, masks: masks565 }), 6, false],
    ['an alpha mask', make.bmp({ size: 124, bits: 32, compression: 3, masks: masks8888 }), 8, true],
    ['an embedded PNG', make.bmp({ bits: 0, compression: 5 }), null, null],
  ],
  DDS: [
    ['DXT1', make.dds(4, 'DXT1'), 8, null],
    ['DXT1 with alpha declared', make.dds(5, 'DXT1'), 8, true],
    ['DXT5', make.dds(4, 'DXT5'), 8, true],
    ['ATI2', make.dds(4, 'ATI2'), 8, false],
    ['half floats', make.dds(4, 113), 16, true, true],
    ['masks', make.dds(0x41, 0, masks8888), 8, true],
    ['an unknown code', make.dds(4, 'WXYZ'), null, null, null],
    ['BC6H', make.dx10(95), 16, false, true],
    ['BC7', make.dx10(98), 8, null],
    ['BC7 with straight alpha', make.dx10(98, 1), 8, true],
    ['RGBA declared opaque', make.dx10(28, 3), 8, false],
    ['typeless', make.dx10(1), 32, true, null],
  ],
  EXR: [
    ['half RGBA', make.exr({ A: 1, B: 1, G: 1, R: 1 }), 16, true, true],
    ['half RGB with a float depth', make.exr({ B: 1, G: 1, R: 1, Z: 2 }), 16, false, true],
    ['layers only', make.exr({ 'beauty.A': 2, 'beauty.R': 2 }), 32, true, true],
    ['ids only', make.exr({ id: 0 }), 32, false, false],
  ],
  HDR: [
    ['the usual order', make.hdr(), 32, false, true],
    ['columns first', make.hdr('+X 300 -Y 200'), 32, false, true],
    ['Windows line ends', make.hdr(undefined, '', '\r\n'), 32, false, true],
    ['a long log', make.hdr(undefined, 'pfilt -Y 1 +X 1\n'.repeat(500)), 32, false, true],
  ],
  PSD: [
    ['RGB', make.psd(), 8, false],
    ['CMYK', make.psd({ channels: 4, mode: 4 }), 8, false],
    ['RGBA', make.psd({ channels: 4, depth: 16 }), 16, true],
    ['a spot colour', make.psd({ channels: 4, resources: make.psdChannelKinds(2) }), 8, false],
    ['spot and alpha', make.psd({ channels: 5, resources: make.psdChannelKinds(2, 1) }), 8, true],
    ['multichannel', make.psd({ mode: 7 }), 8, null],
    ['a 32-bit PSB', make.psd({ version: 2, depth: 32 }), 32, false, true],
  ],
};

describe.each(Object.entries(CASES))('%s', (format, cases) => {
  for (const [name, bytes, bitDepth, hasAlpha, highDynamicRange = false] of cases) {
    it(`reads ${name}`, () => {
      const size = { width: 300, height: 200 };
      expect(read(bytes)).toEqual({ format, ...size, bitDepth, hasAlpha, highDynamicRange });
    });
  }
});

describe('any image', () => {
  it('reads what an encoder wrote', () => {
    const bytes = encode({ width: 3, height: 2, channels: 4, data: new Uint8Array(24) });
    expect(read(bytes, 'a.jpg')).toMatchObject({ format: 'PNG', width: 3, hasAlpha: true });
  });

  it('knows a TGA by its name or its footer', () => {
    const footed = Buffer.concat([make.tga(2, 24), Buffer.from('TRUEVISION-XFILE.\0')]);
    expect(read(make.tga(2, 24), 'A.TGA')?.format).toBe('TGA');
    expect(read(footed, 'a.png')?.format).toBe('TGA');
    expect(read(make.tga(2, 24), 'a.png')).toBeNull();
  });

  it.each(['', 'GIF89a', 'BMW parts, a list of them'])('gives null for %j', (text) => {
    expect(read(Buffer.from(text), 'a.bmp')).toBeNull();
  });

  it('leaves a height open that a JPEG gives only later', () => {
    expect(read(make.jpeg({ height: 0 }))).toMatchObject({ width: 300, height: null });
  });

  it.each([
    ['TIFF', make.tiff(rgb, { gap: 3_000_000 })],
    ['PNG', make.png(8, 2, { iTXt: 3_000_000 })],
    ['EXR', make.exr({ R: 1 }, 3_000_000)],
  ])('jumps over what it does not need in a %s', (_format, bytes) => {
    const source = sourceOf(bytes);
    expect(readImageHeader(source, 'a')?.width).toBe(300);
    expect(source.reads.length).toBeLessThanOrEqual(3);
    expect(Math.max(...source.reads)).toBeLessThanOrEqual(4096);
  });

  it('knows image names in any letter case', () => {
    const images = ['a.PNG', 'P:\\maps\\a.jpeg', 'skin.<UDIM>.exr', 'a.psb', 'a.tga', 'a.tx'];
    const others = ['a.max', 'a.png.bak', 'png', 'a.ifl'];
    expect([...images, ...others].filter(isImageName)).toEqual(images);
  });
});

describe('a bad header', () => {
  const endless = Buffer.concat([
    make.jpeg({ before: [thumbnail] }).subarray(0, 19),
    Buffer.alloc(50_000),
  ]);

  it.each([
    ['a cut PNG', make.png(8, 2).subarray(0, 20), 'TRUNCATED'],
    ['a TIFF without its directory', make.tiff(rgb, { gap: 100 }).subarray(0, 50), 'TRUNCATED'],
    ['a PNG of 7 bits', make.png(7, 2), 'BAD_IMAGE_HEADER'],
    ['a BMP without height', make.bmp({ height: 0 }), 'BAD_IMAGE_HEADER'],
    ['a JPEG without a frame', make.jpeg({ marker: 0xda }), 'BAD_IMAGE_HEADER'],
    ['text named .tga', Buffer.from('version 1 of a pointer file'), 'BAD_IMAGE_HEADER'],
    ['an HDR of absurd size', make.hdr('-Y 99999999999 +X 1'), 'BAD_IMAGE_HEADER'],
    ['an EXR without channels', make.exr({}), 'BAD_IMAGE_HEADER'],
    ['a JPEG that is all zeros', endless, 'LIMIT_EXCEEDED'],
  ])('names %s', (_name, bytes, code) => {
    expect(() => read(bytes)).toThrow(expect.objectContaining({ name: 'FormatError', code }));
  });

  it('gives a header or a FormatError, however it is cut or changed', () => {
    const samples = Object.values(CASES).flatMap((cases) => cases.map(([, bytes]) => bytes));
    const edits = fc.array(fc.tuple(fc.nat(150), fc.nat(255)), { maxLength: 4 });
    const cut = fc.option(fc.nat(150), { nil: undefined, freq: 2 });
    const property = fc.property(
      fc.constantFrom(...samples),
      edits,
      cut,
      (sample, changes, end) => {
        const bytes = Buffer.from(sample.subarray(0, end));
        for (const [at, value] of changes) bytes[at % bytes.length] = value;
        try {
          return Number.isInteger(read(bytes)?.width);
        } catch (error) {
          return error instanceof FormatError;
        }
      },
    );
    fc.assert(property, { seed: 4, numRuns: 5000 });
  });
});
