import { describe, expect, it } from 'vitest';
import { areCompanions, companionsOnDisk, renamedCompanion } from '../../src/paths/companions.ts';
import { Disk } from '../../src/paths/disk.ts';
import { filesNamed } from '../support/answers.ts';
import { tempFolder } from '../support/temp.ts';

describe('companions', () => {
  it.each([
    ['a.png', 'a.tx'],
    ['a.png', 'a.png.tx'],
    ['a_b.png', 'a_b_srgb_acescg.png.tx'],
    ['a.1001.exr', 'a.1001.rstexbin'],
    ['a.jpg', 'a_tiled.exr'],
    ['a.jpg', 'a_tiled.tx'],
    ['a.exr', 'a_raw.exr.tx'],
    ['a.dpx', 'a.tx'],
    ['smoke_1.nvdb', 'smoke_2.nvdb'],
    ['cloth.xml', 'cloth.mc'],
    ['cloth.xml', 'clothframe12tick250.mcx'],
    ['smoke_0001.vdb', 'smoke_0250.vdb'],
    ['smoke_0001.aur', 'smoke_-005.aur'],
    ['sea.1.bgeo.sc', 'sea.2.bgeo.sc'],
    ['crowd.0001.ass.gz', 'crowd.0002.ass.gz'],
    ['flow_0001.tyc', 'flow_tymesh.tyc'],
  ])('are %s and %s', (a, b) => {
    expect([areCompanions(a, b), areCompanions(b, a)]).toEqual([true, true]);
  });

  it.each([
    ['a.png', 'a.png'],
    ['a.png', 'a.jpg'],
    ['a.png', 'a.jpg.tx'],
    ['a.png', 'a_bump.png.tx'],
    ['a.png', 'a.xml'],
    ['wood_01.png', 'wood_02.png'],
    ['tree_01.vrmesh', 'tree_02.vrmesh'],
    ['smoke_0001.vdb', 'smoke_0001.aur'],
    ['smoke_0001.vdb', 'smoke_b_0001.vdb'],
  ])('are not %s and %s', (a, b) => {
    expect([areCompanions(a, b), areCompanions(b, a)]).toEqual([false, false]);
  });

  it.each([
    ['Oak.png.tx', 'oak.png', 'Pine.png', 'Pine.png.tx'],
    ['clothFrame2.mc', 'cloth.xml', 'cape.xml', 'capeFrame2.mc'],
    ['smoke_0002.vdb', 'smoke_0001.vdb', 'fog.0001.vdb', 'fog.0002.vdb'],
    ['smoke_0002.vdb', 'smoke_0001.vdb', 'fog.vdb', null],
  ])('%s follows %s to %s as %s', (companion, from, to, expected) => {
    expect(renamedCompanion(companion, from, to)).toBe(expected);
  });

  it('are found on the disk, in any letter case and in the same folder only', async () => {
    const folder = tempFolder(filesNamed('a.png', 'A.TX', 'b.tx', 'sub/a.tx'));
    expect([...(await companionsOnDisk(new Disk(), [`${folder}/a.png`]))]).toEqual([
      [`${folder}/A.TX`, `${folder}/a.png`],
    ]);
  });
});
