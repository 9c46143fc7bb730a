import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { FormatError } from '../../src/maxfile/problem.ts';
import { MAX_IFL_IMAGES, parseIfl } from '../../src/formats/image-list/ifl.ts';
import { MAX_MXP_BYTES, parseMxp } from '../../src/formats/project/mxp.ts';
import { decodeText } from '../../src/text/decode.ts';
import { hasTokens, matchesPattern } from '../../src/paths/tokens.ts';

describe('text', () => {
  it.each([
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', false],
    ['utf-16le', true],
    ['utf-16be', false],
    ['utf-16be', true],
    ['utf-32le', true],
  ])('is read from %s (mark: %s)', (encoding, addBOM) => {
    const bytes = iconv.encode('一瓦.png\r\ngrün\rb\n', encoding, { addBOM });
    expect(decodeText(bytes)).toEqual({ text: '一瓦.png\ngrün\nb\n', encoding, assumed: false });
  });

  it('says when it assumed the code page, and takes another', () => {
    expect(decodeText(iconv.encode('grün €', 'cp1252'))).toMatchObject({
      text: 'grün €',
      assumed: true,
    });
    expect(decodeText(iconv.encode('курс', 'cp1251'), { codePage: 1251 })).toMatchObject({
      text: 'курс',
      assumed: false,
    });
    expect(() => decodeText(Buffer.from('a'), { codePage: 'x' })).toThrow("Unknown code page 'x'");
  });

  it('drops padding, and reads doubled line ends as one', () => {
    expect(decodeText(Buffer.from('a\r\r\nb\r\rc\x1a\0\0\0')).text).toBe('a\nb\n\nc');
  });
});

describe('a project file', () => {
  it('gives its user paths by number, whatever the case and spacing', () => {
    const text = [
      '[directories]',
      ' ProjectFolder = C:\\Job ',
      '[ BITMAPDIRS ]',
      'Dir10=.\\ten',
      '; Dir1=.\\off',
      'dir2 = "./a;b=c"',
      'Dir2=.\\again',
      'Dir3=',
      '[XReferenceDirs]',
      'Dir1=.\\scenes',
    ].join('\r\n');
    expect(parseMxp(iconv.encode(text, 'utf-16le', { addBOM: true }))).toEqual({
      authorFolder: 'C:\\Job',
      bitmapPaths: ['./a;b=c', '.\\ten'],
      xrefPaths: ['.\\scenes'],
      assumedCodePage: false,
    });
  });

  it('is refused when it is something else, or too large', () => {
    expect(() => parseMxp(Buffer.from('PK\x03\x04'))).toThrow('no [Directories]');
    expect(() => parseMxp(Buffer.alloc(MAX_MXP_BYTES + 1))).toThrow('larger than');
  });
});

describe('an image list', () => {
  it('has names with spaces, frame counts and comments', () => {
    const text = '; head\n\n sand 01.tga\t20 ; slow\n"a;b 2.tga" 3\nC:\\x\\c.tga;note\n';
    expect(parseIfl(Buffer.from(text)).images).toEqual([
      { path: 'sand 01.tga', frames: 20 },
      { path: 'a;b 2.tga', frames: 3 },
      { path: 'C:\\x\\c.tga', frames: 1 },
    ]);
  });

  it.each([
    ['lists more than', 'a.png\n'.repeat(MAX_IFL_IMAGES + 1)],
    ['Git LFS', 'version https://git-lfs.github.com/spec/v1\n'],
    ['not text', 'ab\0\0cd\0\0ef'],
    ['lists no image', ''],
  ])('is refused: %s', (cause, text) => expect(() => parseIfl(Buffer.from(text))).toThrow(cause));
});

it('any bytes end in facts or a named problem', () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.constantFrom(parseMxp, parseIfl), (bytes, parse) => {
      try {
        return 'assumedCodePage' in parse(bytes);
      } catch (error) {
        return error instanceof FormatError;
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

describe('tokens', () => {
  it.each([
    ['skin.<UDIM>.exr', 'SKIN.1002.exr', 'skin.102.exr'],
    ['a_<uvtile>.tx', 'a_u1_v12.tx', 'a_1001.tx'],
    ['a<tile>.tx', 'a_u1_v1.tx', 'a.tx'],
    ['a (1).<FRAMENUM>.png', 'a (1).0007.png', 'a (1)x0007.png'],
    ['a_$2U_$2V.exr', 'a_01_02.exr', 'a_01.exr'],
  ])('%s stands for %s and not %s', (pattern, yes, no) => {
    expect(hasTokens(pattern)).toBe(true);
    expect([matchesPattern(pattern, yes), matchesPattern(pattern, no)]).toEqual([true, false]);
  });

  it.each(['a.png', '5$usd.png', '<other>.png', '<frameNum>'.repeat(30)])('%s has none', (name) => {
    expect(hasTokens(name)).toBe(false);
  });
});
