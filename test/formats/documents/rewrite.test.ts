import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { objFormat } from '../../../src/formats/obj/index.ts';
import { glb, SAMPLES } from './samples.ts';
import { read, rewrite, saved, stored } from './support.ts';

const path = fc
  .tuple(
    fc.constantFrom('', '../', 'P:/', '//nas/maps/'),
    fc.array(fc.constantFrom(..."aZ7я_-. /&#@%;'()[]$", '<UDIM>'), { maxLength: 8 }),
  )
  .map(([root, signs]) => `${root}n${signs.join('')}x.png`);
const saving = fc.record({
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'cp1251'),
  addBOM: fc.boolean(),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
});

it.each(Object.entries(SAMPLES))('rewrites .%s there and back', async (extension, sample) => {
  const name = `a.${extension}`;
  const property = fc.asyncProperty(path, saving, async (next, { encoding, addBOM, lineEnd }) => {
    // The letter that stays tells the encoding.
    const text = sample('old.png', 'ещё.png').replaceAll('\n', lineEnd);
    const original = iconv.encode(text, encoding, { addBOM });
    const changed = await rewrite(name, original, { 'old.png': next }, '1251');
    const facts = await read(name, changed, '1251');
    expect([...new Set(extension === 'ifl' ? facts.names : stored(facts))]).toEqual([
      next,
      'ещё.png',
    ]);
    const restored = await rewrite(name, changed, { [next]: 'old.png' }, '1251');
    // Quotes that a list's line needed stay on it.
    if (extension !== 'ifl' || !next.includes(';')) expect(restored).toEqual(original);
  });
  await fc.assert(property, { seed: 14, numRuns: 40 });
});

it('swaps two paths', async () => {
  const bytes = await rewrite('a.mtl', SAMPLES.mtl!('a.png', 'b.png'), {
    'a.png': 'b.png',
    'b.png': 'a.png',
  });
  expect(bytes.toString()).toBe(SAMPLES.mtl!('b.png', 'a.png'));
});

it('writes new letters in the encoding that a file in plain ASCII declares', async () => {
  const xml = (path: string) =>
    `<?xml version="1.0" encoding="ISO-8859-1"?><materialx><input type="filename" value="${path}"/></materialx>`;
  const bytes = await rewrite('a.mtlx', xml('a.png'), { 'a.png': 'Bäume.png' });
  expect(bytes).toEqual(Buffer.from(xml('Bäume.png'), 'latin1'));
  await expect(rewrite('a.mtlx', xml('a.png'), { 'a.png': 'я.png' })).rejects.toThrow(/lacks/);
});

const latin = Buffer.from('newmtl é\nmap_Kd a.png\nbump é/ü.png', 'latin1');

it('keeps the letters of a path whose code page is not known', async () => {
  const bytes = await rewrite('a.mtl', latin, { 'é/ü.png': 'maps/ü.png' });
  expect(bytes.toString('latin1')).toContain('bump maps/ü.png');
});

it.each([
  ['a.mtl', latin, 'я.png', '1252', /lacks one of its characters/],
  ['a.mtl', latin, 'ö.png', undefined, /code page is not known/],
  ['a.mtl', 'map_Kd a.png', 'b.png\nbump c.png', undefined, /syntax cannot hold/],
  ['a.obj', 'mtllib a.png', 'b.mtl c.mtl', undefined, /syntax cannot hold/],
  ['a.vrscene', 'A a { file="a.png"; }', 'b".png', undefined, /syntax cannot hold/],
  ['a.vrscene', 'A a { file="a.png";', 'b.png', undefined, /Line 1/],
  ['a.mtl', 'map_Kd c.png', 'b.png', undefined, /does not hold the path a.png/],
  ['a.ass.gz', gzipSync('include "a.png"'), 'b.png', undefined, /compressed/],
  ['a.glb', glb('{"images": [{"uri": "a.png"}]}'), 'b.png', undefined, /binary/],
])('says why it cannot (%#)', async (name, content, next, codePage, reason) => {
  await expect(rewrite(name, content, { 'a.png': next }, codePage)).rejects.toMatchObject({
    name: 'FormatError',
    message: expect.stringMatching(reason),
  });
});

it('refuses a large file', async () => {
  const file = saved('large.obj', 'mtllib a.mtl\n');
  truncateSync(file.path, 64 * 2 ** 20 + 1);
  await expect(objFormat.rewrite(file, new Map([['a.mtl', 'b.mtl']]))).rejects.toThrow('64 MiB');
});
