import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { Findings } from '../../../src/formats/documents/findings.ts';
import { slide } from '../../../src/formats/documents/window.ts';
import { arnoldSyntax } from '../../../src/formats/arnold/syntax.ts';
import { gltfSyntax } from '../../../src/formats/gltf/syntax.ts';
import { mtlSyntax } from '../../../src/formats/mtl/syntax.ts';
import { objSyntax } from '../../../src/formats/obj/syntax.ts';
import { shaderSyntax } from '../../../src/formats/shader/syntax.ts';
import { usdSyntax } from '../../../src/formats/usd/syntax.ts';
import { vrsceneSyntax } from '../../../src/formats/vrscene/syntax.ts';
import { SAMPLES } from './samples.ts';
import { codes, LFS_POINTER, read, stored } from './support.ts';

describe.each(Object.entries(SAMPLES))('.%s', (extension, sample) => {
  const name = `a.${extension}`;
  const text = sample('карты/a b.png', 'c.png');

  it.each([
    ['utf-8', true, '\r\n'],
    ['utf-8', false, '\r'],
    ['utf-16le', true, '\r\n'],
    ['utf-16be', false, '\n'],
    ['utf-32le', true, '\n'],
    ['cp1251', false, '\r\n'],
  ])('reads the same in %s (mark: %s, line end: %j)', async (encoding, addBOM, lineEnd) => {
    const bytes = iconv.encode(text.replaceAll('\n', lineEnd), encoding, { addBOM });
    const plain = await read(name, text);
    expect([...stored(plain), ...plain.names].slice(0, 2)).toEqual(['карты/a b.png', 'c.png']);
    expect(await read(name.toUpperCase(), bytes, '1251')).toEqual(plain);
  });

  it('does not vouch for a Git LFS pointer', async () => {
    const facts = await read(name, LFS_POINTER);
    expect([facts.coverage, codes(facts)]).toEqual(['UNREAD', ['GIT_LFS_POINTER']]);
  });
});

it('tells of a guessed code page, even far into a file', async () => {
  const text = `${'v 0 0 0\n'.repeat(99_999)}mtllib café.mtl`;
  const facts = await read('a.obj', Buffer.from(text, 'latin1'));
  expect([stored(facts), codes(facts)]).toEqual([['café.mtl'], ['CODE_PAGE_ASSUMED']]);
});

it('takes the encoding that XML declares', async () => {
  const text = SAMPLES.mtlx!('я.mtlx', 'b.png').replace('?>', ' encoding="windows-1251"?>');
  const facts = await read('a.mtlx', iconv.encode(text, 'cp1251'));
  expect([stored(facts), codes(facts)]).toEqual([['я.mtlx', 'b.png'], []]);
});

it('reads UTF-8 whose characters the pieces cut', async () => {
  const facts = await read('a.obj', `#${'木😀'.repeat(200_000)}\nmtllib 木.mtl`);
  expect([stored(facts), codes(facts)]).toEqual([['木.mtl'], []]);
});

it.each([
  ['usda', '#usda 1.0\nasset a = @a.png@\nasset b = @b\nasset c = @c.png@', 3],
  ['vrscene', 'A a { file="a.png";\nB b { file="c.png"; }', 2],
  ['ass', 'image { filename "a.png" }\n}\nimage { filename "c.png" }', 2],
  ['gltf', '{"images": [{"uri": "a.png"},\n{"uri": "c.png"]}', 2],
  ['osl', '#include "a.png"\n/* texture("c.png")', 2],
])('loses nothing to a syntax error in .%s', async (extension, text, line) => {
  const facts = await read(`a.${extension}`, text);
  expect([facts.coverage, stored(facts)[0]]).toEqual(['NAMES_ONLY', 'a.png']);
  expect([...stored(facts), ...facts.names]).toContain('c.png');
  expect(facts.problems).toEqual([
    { code: 'DOCUMENT_SYNTAX', message: expect.stringContaining(`Line ${line}:`) },
  ]);
});

it.each([
  ['obj', objSyntax],
  ['mtl', mtlSyntax],
  ['usda', usdSyntax],
  ['vrscene', vrsceneSyntax],
  ['ass', arnoldSyntax],
  ['gltf', gltfSyntax],
  ['osl', shaderSyntax],
])('finds the same in .%s wherever the windows end', async (extension, syntax) => {
  const samples = Array.from({ length: 300 }, (_, n) =>
    SAMPLES[extension]!(`a${n}.png`, `b ${n}.png`),
  );
  const text = samples.join('').replaceAll('\n', '\r\n');
  const sitesOf = async (pieces: string[]) => {
    const found = new Findings({ keepSites: true });
    await slide(pieces, syntax.parser(found), 2200);
    return found.sites!.map(({ role, storedPath, start, end, line }) =>
      [role, storedPath, start, end, line].join(),
    );
  };
  const whole = await sitesOf([text]);
  expect(whole.length).toBeGreaterThanOrEqual(600);
  for (let size = 1; size < 200; size += 33) {
    expect(await sitesOf(text.match(new RegExp(`[^]{1,${size}}`, 'g'))!)).toEqual(whole);
  }
});

it('finds a name anywhere in a string that is too long to parse', async () => {
  const names = Array.from({ length: 5000 }, (_, n) => `${'x'.repeat(200)}${n}.png`);
  const facts = await read('a.vrscene', `A a { data="${names.join('|')}"; file="last.png"; }`);
  expect(stored(facts)).toEqual(['last.png']);
  const found = new Set(facts.names);
  expect(names.filter((name) => !found.has(name))).toEqual([]);
});
