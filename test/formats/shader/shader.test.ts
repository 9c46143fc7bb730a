import { expect, it } from 'vitest';
import { read } from '../documents/support.ts';

const SOURCE = String.raw`#include "stdosl.h"
#  include "lib\noise.h" // it's ours
#include<vendor/a.h>
// #include "old.h"
shader s(string Map = "grid.png", output color c = 0) {
  c = texture(format("tile_%02d.exr", 1), p.tx, q.rgb) + texture(concat(Map, "_mask.tif"), u, v);
}`;

it.each(['a.osl', 'a.FX', 'a.h'])('follows the includes of %s', async (name) => {
  const facts = await read(name, SOURCE);
  expect(facts.paths.map((path) => [path.storedPath, path.searchedByHost, path.line])).toEqual([
    ['stdosl.h', true, 1],
    ['lib\\noise.h', false, 2],
    ['vendor/a.h', true, 3],
  ]);
  expect(facts.names).toEqual([
    'old.h',
    'grid.png',
    'tile_%02d.exr',
    'tile_*.exr',
    '_mask.tif',
    '*_mask.tif',
  ]);
  expect(facts.coverage).toBe('FOLLOWED');
});

it('has only the name of what a macro includes', async () => {
  const facts = await read('a.glsl', '#define LIB "lib.glsl"\n#include LIB\n');
  expect(facts).toEqual({ coverage: 'NAMES_ONLY', paths: [], names: ['lib.glsl'], problems: [] });
});

it("says nothing of another program's .fx", async () => {
  expect(await read('a.fx', 'Reverb 12" hall\n')).toMatchObject({
    coverage: 'FOLLOWED',
    problems: [],
  });
});
