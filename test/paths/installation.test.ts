import { describe, expect, it } from 'vitest';
import { pathInInstallation } from '../../src/paths/installation.ts';
import { parseStoredPath } from '../../src/paths/stored-path.ts';

const inside = (path: string) => pathInInstallation(parseStoredPath(path))?.join('/') ?? null;

describe('a path into a 3ds Max installation', () => {
  it.each([
    ['D:/Apps/3ds Max 2018', 'maps/uvwunwrap/UV_Checker.png'],
    ['E:/any name', 'Maps/glare/streaks.tif'],
    ['//nas/apps/max', 'MaxCreationGraph/Compounds/a.maxcompound'],
    ['E:/3dmax/3ds Max 2024', 'ColorManagement/ocio_configs/default/config.ocio'],
    ['C:/Program Files/Autodesk/3ds Max Design 2012', 'maps/fx/noise.dds'],
    ['D:/max2020', 'OSL/Checker.osl'],
    ['C:/3dsmax7', 'sceneassets/photometric/point.ies'],
    ['D:/build/3dswin/bin/x64/Release', 'maps/a.png'],
    ['C:/Program Files (x86)/Common Files/Autodesk Shared', 'Materials/Textures/1/Mats/a.png'],
  ])('is one under %s: %s', (top, rest) => {
    expect(inside(`${top}/${rest}`)).toBe(rest);
    expect(inside(`${top}/${rest}`.replaceAll('/', '\\').toUpperCase())).toBe(rest.toUpperCase());
  });

  it('is the bare name of the stock glare filter', () => {
    const name = 'Glare_Streaks_Star_Camera_Filter.tif';
    expect(inside(name)).toBe(`maps/glare/${name}`);
    expect(inside(`textures\\${name}`)).toBeNull();
  });

  it.each([
    'C:/Program Files/Autodesk/3ds Max 2018/maps/my_wood.png',
    'C:/Users/anna/Documents/3ds Max 2020/sceneassets/photometric/spot.ies',
    'P:/job/maps/fx/smoke.png',
    'P:/job/max/OSL/ours.osl',
    // A project's folder for its scenes is often named after the program.
    'P:/job/3dsmax/maps/fx/smoke.png',
    'P:/job/3ds max files/sceneassets/photometric/spot.ies',
    'maps/uvwunwrap/UV_Checker.png',
  ])('is not %s', (path) => {
    expect(inside(path)).toBeNull();
  });
});
