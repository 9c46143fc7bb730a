import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { codes, places, read, rewrite, roles } from '../documents/support.ts';

const SCENE = String.raw`### exported by hand
image { name wood filename wood.tx }
options
{
 texture_searchpath "C:\maps\;[JOB]/tex:../shared"
 procedural_searchpath "standins\"
 stats_file "stats.json"
}
driver_exr { name out filename "beauty.exr" }
include "lights.ass"
polymesh
{
 vlist 3 1 b85VECTOR
aDq99.png$$$$y[.exr
 shader wood.r
 declare mask constant STRING
 mask "dirt.tif"
}
procedural { filename "tree.####.ass.gz" }
osl {
 code "#include \"a.h\"
 shader s() {}"
 param_Filename 1 1 STRING "/maps/b.<udim>.exr"
}`;

it.each([
  ['a.ass', SCENE],
  ['a.ASS.gz', gzipSync(SCENE)],
])('follows %s along its search paths', async (name, content) => {
  const facts = await read(name, content);
  expect(roles(facts)).toEqual([
    ...['image.filename wood.tx', 'include lights.ass', 'procedural.filename tree.####.ass.gz'],
    'osl.param_filename /maps/b.<udim>.exr',
  ]);
  expect(places(facts)).toEqual([
    ['C:\\maps\\wood.tx', '[JOB]/tex/wood.tx', '../shared/wood.tx', 'wood.tx'],
    ['standins\\lights.ass', 'lights.ass'],
    ['standins\\tree.####.ass.gz', 'tree.####.ass.gz'],
    ['/maps/b.<udim>.exr'],
  ]);
  expect(facts).toMatchObject({ coverage: 'FOLLOWED', names: ['dirt.tif'] });
});

it('quotes a bare value when it must', async () => {
  const bytes = await rewrite('a.ass', SCENE, { 'wood.tx': 'old wood.tx' });
  expect(bytes.toString()).toBe(SCENE.replace('wood.tx', '"old wood.tx"'));
});

it('does not vouch for compressed data that is cut off', async () => {
  const facts = await read('a.ass.gz', gzipSync(SCENE).subarray(0, 100));
  expect([facts.coverage, codes(facts)]).toEqual(['UNREAD', ['BAD_COMPRESSION']]);
});

it('says nothing of subtitles', async () => {
  const subtitles = '[Script Info]\n[Events]\nDialogue: 0,0:00:01.00,{\\i1}He said "no.\n';
  expect(await read('a.ass', subtitles)).toEqual({
    coverage: 'FOLLOWED',
    paths: [],
    names: [],
    problems: [],
  });
});
