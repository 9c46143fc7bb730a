import { expect, it } from 'vitest';
import { read, roles, stored } from '../documents/support.ts';

it.each([
  ['mtllib a.mtl', ['a.mtl']],
  ['MTLLIB\tmy old chair.MTL  ', ['my old chair.MTL']],
  ['mtllib a.mtl sub dir/b.mtl', ['a.mtl', 'sub dir/b.mtl']],
  ['mtllib "a b.mtl" "c.mtl"', ['a b.mtl', 'c.mtl']],
  ['mtllib a.mtl \\\r\n b.mtl', ['a.mtl', 'b.mtl']],
  ['mtllib Box #1.mtl # materials', ['Box #1.mtl']],
  ['# from C:\\work\\\nmtllib a.mtl', ['a.mtl']],
  ['v 0 0 0\rmtllib late.mtl\rf 1 1 1', ['late.mtl']],
])('reads %j', async (text, expected) => {
  expect(stored(await read('a.obj', text))).toEqual(expected);
});

it('follows the other statements that load a file', async () => {
  const facts = await read('a.obj', 'call b c.obj 1 2\nshadow_obj s.obj\ntrace_obj t.obj');
  expect(roles(facts)).toEqual(['call b c.obj', 'shadow_obj s.obj', 'trace_obj t.obj']);
});

it('counts lines through much geometry, and takes only file names from the rest', async () => {
  const geometry = 'v 1.5 2.0e-3 3.25\r\n'.repeat(100_000);
  const text = `# www.example.org\r\no Cube.001\r\n${geometry}usemtl wood.png\r\nmtllib a.mtl`;
  expect(await read('a.obj', text)).toEqual({
    coverage: 'FOLLOWED',
    paths: [
      {
        role: 'mtllib',
        storedPath: 'a.mtl',
        places: ['a.mtl'],
        searchedByHost: false,
        line: 100_004,
      },
    ],
    names: ['wood.png'],
    problems: [],
  });
});

it("says nothing of a compiler's object file", async () => {
  const coff = Buffer.from('d\x86\x03\0\0\0\0\0.text\0\0\0\x01\x02.data\0\0\0.debug$S\0', 'latin1');
  expect(await read('a.obj', coff)).toEqual({
    coverage: 'FOLLOWED',
    paths: [],
    names: [],
    problems: [],
  });
});

it('keeps the names around a backslash that may continue a line', async () => {
  expect((await read('a.obj', 'mtllib a.mtl\\\nb.mtl')).names).toEqual(['a.mtl', 'b.mtl']);
});
