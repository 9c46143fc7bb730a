import { expect, it } from 'vitest';
import { fbx } from '../documents/samples.ts';
import { codes, read } from '../documents/support.ts';

it.each([7400, 7500])('reads the strings of version %i, and not its arrays', async (version) => {
  const facts = await read(
    'a.fbx',
    fbx(version, Buffer.from('no_name.png\0'.repeat(9999)), 'maps\\木.png'),
  );
  expect(facts).toEqual({
    coverage: 'NAMES_ONLY',
    paths: [],
    names: ['maps\\木.png'],
    problems: [],
  });
});

it('searches the bytes of a damaged file', async () => {
  const facts = await read('a.fbx', fbx(7400, Buffer.alloc(4), 'wood.png').fill(0xff, 41, 42));
  expect([facts.coverage, codes(facts)]).toEqual(['NAMES_ONLY', ['DOCUMENT_DAMAGED']]);
  expect(facts.names).toContain('wood.png');
});

it('searches text', async () => {
  const facts = await read(
    'a.fbx',
    '; FBX 7.4.0\nModel: 1, "Model::hand.L" {\n FileName: "C:\\a b.png"\n}',
  );
  expect(facts).toEqual({
    coverage: 'NAMES_ONLY',
    paths: [],
    names: ['C:\\a b.png'],
    problems: [],
  });
});
