import { expect, it } from 'vitest';
import { imageFormat } from '../../../src/formats/image/index.ts';
import { codes, LFS_POINTER, noise, read, saved } from '../documents/support.ts';

const NOTHING = { coverage: 'FOLLOWED', paths: [], names: [], problems: [] };

it.each([
  ['{"map": "tex\\/caf\\u00e9.png"}', 'tex/café.png'],
  ['<map><file>R&amp;D.png</file></map>', 'R&D.png'],
  ['<url>my%20wood.png</url>', 'my wood.png'],
  ['diffuse=wood.png', 'wood.png'],
  ["load('wood.<UDIM>.png')", 'wood.<UDIM>.png'],
  [`${'1.5 '.repeat(200_000)}"far.png"${' 2.5'.repeat(200_000)}`, 'far.png'],
])('finds a name in text (%#)', async (text, name) => {
  const facts = await read('a.cfg', text);
  expect(facts).toMatchObject({ coverage: 'NAMES_ONLY', problems: [] });
  expect(facts.names).toContain(name);
});

it.each([
  ['a.txt', 'Version 1.5, at 2.0e3 units'],
  ['a.ies', 'IESNA:LM-63\n[MORE] lamp.png'],
  ['a.movie', '\0\0\0\x18ftypmp42 poster.png\0'],
  ['a.bin', noise(4 * 2 ** 20)],
])('finds nothing in %s', async (name, content) => {
  expect(await read(name, content)).toEqual(NOTHING);
});

it.each([
  [Buffer.from('\0\x08wood.png\x01'), 'wood.png'],
  [Buffer.from('\0Awood_floor.jpgXq\x01'), 'wood_floor.jpg'],
  [Buffer.from('\0maps/дерево.png\0'), 'maps/дерево.png'],
  [Buffer.from('\0\0C:\\maps\\木.tif\0', 'utf16le'), 'C:\\maps\\木.tif'],
  [Buffer.from('\0\0\0\0P:/caches/smoke.unusual\0'), 'P:/caches/smoke.unusual'],
])('finds a name among binary data (%#)', async (bytes, name) => {
  const facts = await read('a.dat', Buffer.concat([noise(4000), Buffer.of(1), bytes, noise(4000)]));
  expect(facts.coverage).toBe('NAMES_ONLY');
  expect(facts.names).toContain(name);
});

it.each([
  ['a.xml', LFS_POINTER, 'UNREAD', 'GIT_LFS_POINTER'],
  ['a.mtlx', LFS_POINTER, 'UNREAD', 'GIT_LFS_POINTER'],
  ['a.vdb', LFS_POINTER, 'FOLLOWED', 'GIT_LFS_POINTER'],
  ['a.xml', '', 'FOLLOWED', 'EMPTY_FILE'],
])('tells of a stand-in for %s', async (name, content, coverage, code) => {
  const facts = await read(name, content);
  expect([facts.coverage, codes(facts)]).toEqual([coverage, [code]]);
  await expect(imageFormat.read(saved('a.png', content))).rejects.toMatchObject({ code });
});
