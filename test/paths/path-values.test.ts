import { win32 } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { extensionOf } from '../../src/text/extension.ts';
import { fold } from '../../src/text/fold.ts';
import * as local from '../../src/paths/local-path.ts';
import * as stored from '../../src/paths/stored-path.ts';

const { parseStoredPath: parse, formatStoredPath: format } = stored;
const raw = String.raw;
const seeded = { seed: 1, numRuns: 300 };

describe('folding', () => {
  it.each([
    ['WOOD.JPG', 'wood.jpg'],
    ['Gru\u0308n', 'GRÜN'],
    ['ΟΔΟΣ', 'οδος'],
    ['КМС', 'кмс'],
  ])('joins %s and %s', (a, b) => expect(fold(a)).toBe(fold(b)));

  it.each([
    ['straße', 'strasse'],
    ['ı', 'i'],
    ['İ', 'i'],
  ])('keeps %s and %s apart', (a, b) => expect(fold(a)).not.toBe(fold(b)));

  it('gives a key that folds to itself, segment by segment', () => {
    const text = fc.string({ unit: 'grapheme' });
    fc.assert(
      fc.property(text, text, (a, b) => fold(fold(`${a}/${b}`)) === `${fold(a)}/${fold(b)}`),
      seeded,
    );
  });
});

describe('a pasted path', () => {
  it.each([
    [raw`"C:\My Maps\a.png"`, '/w', 'C:/My Maps/a.png'],
    [" '/mnt/p/' \n", '/w', '/mnt/p'],
    ['c:\\maps\\', '/w', 'C:/maps'],
    ['p:', '/w', 'P:/'],
    [raw`\\?\C:\maps\a.png`, '/w', 'C:/maps/a.png'],
    [raw`\\?\UNC\nas\art\a.png`, '/w', '//nas/art/a.png'],
    ['\\\\nas\\art\\', '/w', '//nas/art'],
    ['\u202aC:\\maps', '/w', 'C:/maps'],
    ['file:///C:/My%20Maps/a.png', '/w', 'C:/My Maps/a.png'],
    ['file:///mnt/100%.png', '/w', '/mnt/100%.png'],
    ['file://nas/art/a.png', '/w', '//nas/art/a.png'],
    [raw`..\maps\.\a.png`, '/w/scenes', '/w/maps/a.png'],
    [raw`\maps`, raw`D:\w`, 'D:/maps'],
    ['D:maps', raw`D:\w`, 'D:/w/maps'],
    ['../../..', '//nas/art/w', '//nas/art'],
    ['gru\u0308n', '/w', '/w/gru\u0308n'],
  ])('%s from %s is %s', (input, cwd, expected) => {
    expect(local.toLocalPath(input, cwd)).toBe(expected);
  });
});

describe('local paths', () => {
  it.each(['/', 'C:/', '//nas/art'])('stop at the root %s', (root) => {
    expect(local.parentOf(local.joinPath(root, 'a'))).toBe(root);
    expect(local.parentOf(root)).toBe(root);
    expect(local.joinPath(root, '../..', 'a')).toBe(`${local.childPrefix(root)}a`);
    expect(local.isInside(root, local.joinPath(root, 'a'))).toBe(true);
  });

  it('lie inside a folder by whole segments', () => {
    const paths = ['/a/b', '/a/b/c', '/a/bc', '/a'];
    expect(paths.filter((path) => local.isInside('/a/b', path))).toEqual(['/a/b', '/a/b/c']);
  });

  it('have a folded extension', () => {
    expect(['/a/SHOT.MAX', '/a.b/c', '/a/.git'].map(extensionOf)).toEqual(['max', '', '']);
  });
});

describe('a stored path', () => {
  it.each([
    ['c:/maps//a.png', 'drive', raw`C:\maps\a.png`],
    [raw`C:\..\..\a.png`, 'drive', raw`C:\a.png`],
    ['//server/share/a.png', 'unc', raw`\\server\share\a.png`],
    [raw`\\server\share\..\..\other\a.png`, 'unc', raw`\\server\share\other\a.png`],
    [raw`\??\UNC\server\share\a.png`, 'unc', raw`\\server\share\a.png`],
    [raw`\maps\a.png`, 'rooted', raw`\maps\a.png`],
    ['C:a.png', 'drive-relative', 'C:a.png'],
    [raw`.\x\..\..\a.png`, 'relative', raw`..\a.png`],
    [' a.png ', 'name', ' a.png'],
    ['https://example.com/a.png', 'url', 'https://example.com/a.png'],
    [raw`\\.\pipe\a`, 'device', raw`\\.\pipe\a`],
    [raw`\\?\GLOBALROOT\Device\a`, 'device', raw`\\?\GLOBALROOT\Device\a`],
    ['  ', 'empty', ''],
  ])('%s is of the kind %s', (text, kind, windows) => {
    expect([parse(text).kind, format(parse(text))]).toEqual([kind, windows]);
  });

  it('has a name only if it ends in one', () => {
    const names = ['C:\\x/a.png', 'C:\\', '..', ''].map(stored.storedName);
    expect(names).toEqual(['a.png', '', '', '']);
  });

  it('has a prefix by whole segments, in any case', () => {
    const after = (prefix, path) => stored.segmentsAfter(parse(prefix), parse(path));
    expect(after('p:/ART/', raw`P:\art\x\a.png`)).toEqual(['x', 'a.png']);
    expect(after(raw`P:\art`, raw`P:\artwork\a.png`)).toBeNull();
    expect(after(raw`\\nas`, raw`\\NAS\art\a.png`)).toEqual(['art', 'a.png']);
    expect(after(raw`\\nas`, raw`\\nas2\art\a.png`)).toBeNull();
    expect(after('/', raw`\\nas\art\a.png`)).toBeNull();
  });

  it('cannot be made relative across drives or shares', () => {
    expect(stored.relativeBetween(parse('C:/a'), parse('D:/a/b.png'))).toBeNull();
    expect(stored.relativeBetween(parse('//nas/a/x'), parse('//nas/b/x/b.png'))).toBeNull();
  });

  it("is normalised and made relative as Node's Windows paths are", () => {
    const path = fc
      .array(fc.constantFrom('a', 'A', 'b c', '..', '.'))
      .map((segments) => `C:\\${segments.join('/')}`);
    fc.assert(
      fc.property(path, path, (from, to) => {
        expect(format(parse(to))).toBe(win32.resolve(to));
        const way = format(stored.relativeBetween(parse(from), parse(to))!);
        expect(way).toBe(win32.relative(from, to) || '.');
      }),
      seeded,
    );
  });
});
