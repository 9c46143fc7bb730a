import { expect, it } from 'vitest';
import { noise, read } from '../documents/support.ts';

const among = (text: string) =>
  Buffer.concat([noise(400), Buffer.from(text, 'latin1'), noise(400)]);

it.each([
  ['a.dae', '<image><init_from>my%20wood.png</init_from></image>', 'my wood.png'],
  ['a.3ds', among('\0\xa3\x0c\0\0\0A.JPG\0'), 'A.JPG'],
  ['a.ma', 'setAttr ".ftn" -type "string" "sourceimages/a.odd";', 'sourceimages/a.odd'],
  ['a.mdl', 'texture_2d("./a.png", tex::gamma_srgb)', './a.png'],
  ['a.ocio', '- !<FileTransform> {src: film.spi1d}\n', 'film.spi1d'],
])('finds the name in %s', async (name, content, expected) => {
  const facts = await read(name, content);
  expect(facts).toMatchObject({ coverage: 'NAMES_ONLY', paths: [], problems: [] });
  expect(facts.names).toContain(expected);
});

it("takes no node's attribute for a file", async () => {
  expect((await read('a.ma', 'connectAttr "file1.oc" "lambert2.color";')).names).toEqual([]);
});

it('searches only the ends of a large cache', async () => {
  const bytes = Buffer.alloc(20 * 2 ** 20);
  bytes.write('m/first.png', 100);
  bytes.write('m/middle.png', 10 * 2 ** 20);
  bytes.write('m/last.png', bytes.length - 10);
  expect((await read('a.abc', bytes)).names).toEqual(['m/first.png', 'm/last.png']);
});
