import { expect, it } from 'vitest';
import { read, roles } from '../documents/support.ts';

it.each([
  ['map_Kd wood.png', 'map_Kd wood.png'],
  ['\tMAP_KD C:\\my maps\\Map #3.png', 'map_Kd C:\\my maps\\Map #3.png'],
  ['map_Ks -s 1 1 1 -o 0.5 -.5 -mm 0 1 -clamp on a b.png', 'map_Ks a b.png'],
  ['map_d -s 2 1.png', 'map_d 1.png'],
  ['bump -bm 0.3 -imfchan l n.tga # fine', 'bump n.tga'],
  ['map_Bump n.tga -bm 0.3', 'map_bump n.tga'],
  ['refl -type cube_top "sky top.hdr"', 'refl sky top.hdr'],
  ['norm -dash.png', 'norm -dash.png'],
  ['map_Pr r.<UDIM>.exr', 'map_Pr r.<UDIM>.exr'],
  ['Kd spectral gold.rfl 1.0', 'spectral gold.rfl'],
])('reads %j', async (line, expected) => {
  expect(roles(await read('a.mtl', `newmtl m\n${line}\n`))).toEqual([expected]);
});

it('takes a map in a comment as a name, and a switch as nothing', async () => {
  const facts = await read('a.mtl', 'newmtl m\nmap_aat on\nmap_Ka\n#map_Kd old.png\n');
  expect(facts).toMatchObject({ coverage: 'FOLLOWED', paths: [], names: ['map_Kd old.png'] });
});
