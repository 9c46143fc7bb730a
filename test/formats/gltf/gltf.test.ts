import { expect, it } from 'vitest';
import { glb } from '../documents/samples.ts';
import { codes, places, read, rewrite, roles } from '../documents/support.ts';

const GLTF = JSON.stringify({
  buffers: [
    { uri: `data:application/octet-stream;base64,${'AAAA'.repeat(200_000)}` },
    { uri: 'a.bin' },
  ],
  nodes: [
    { name: 'hand.L', extras: { uri: 'note.png' } },
    { name: 'uri', matrix: [1, 0.5] },
  ],
  images: [
    { uri: 'my%20caf%C3%A9.png' },
    { uri: 'file:///C:/100%.png' },
    { uri: 'https://example.org/a.png' },
  ],
  extensions: { EXT_lights_ies: { lights: [{ uri: 'spot.ies' }] } },
});

it.each([
  ['a.gltf', GLTF, 1],
  ['a.glb', glb(GLTF), null],
])('follows the URIs of %s', async (name, content, line) => {
  const facts = await read(name, content);
  expect(roles(facts)).toEqual([
    ...['buffer a.bin', 'image my café.png', 'image C:/100%.png'],
    ...['image https://example.org/a.png', 'uri spot.ies'],
  ]);
  expect(places(facts)[1]).toEqual(['my café.png', 'my%20caf%C3%A9.png']);
  expect(facts.paths.map((path) => +path.searchedByHost)).toEqual([0, 0, 0, 1, 0]);
  expect(facts.paths[0]!.line).toBe(line);
  expect(facts).toMatchObject({ coverage: 'FOLLOWED', names: ['note.png'] });
});

it('writes a path as a URI', async () => {
  const bytes = await rewrite('a.gltf', GLTF, { 'a.bin': 'new data\\#1.bin' });
  expect(JSON.parse(bytes.toString()).buffers[1].uri).toBe('new%20data/%231.bin');
});

it('does not vouch for a GLB file that is cut off', async () => {
  const facts = await read('a.glb', glb(GLTF).subarray(0, 999));
  expect([facts.coverage, codes(facts).at(-1)]).toEqual(['UNREAD', 'TRUNCATED']);
});
