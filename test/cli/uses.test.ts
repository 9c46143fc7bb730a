import { beforeAll, describe, expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/temp.ts';

const isWindows = process.platform === 'win32';

describe('scenetrace uses', () => {
  let cwd: string;
  const run = (...args: string[]) => runCli(args, { cwd });

  beforeAll(async () => {
    cwd = tempFolder({
      'a.max': buildScene({ bitmaps: ['maps\\sky.txt'], environment: 'MAPS\\..\\maps\\SKY.txt' }),
      'b.max': buildScene({
        materialEditor: ['maps\\sky.txt'],
        assets: [{ type: 'Bitmap', path: 'old\\sky.txt' }],
      }),
      'shot.max': buildScene({ xrefs: ['a.max'] }),
      'maps/sky.txt': '',
      'old/sky.txt': '',
      ...(!isWindows && { 'un\\zipped.max': buildScene({ bitmaps: ['gone.txt'] }) }),
    });
    await run('index', '.', '--workers', '0');
  });

  it('says where each direct user holds the file, under every file of the name', async () => {
    const { stdout } = await run('uses', 'sky.txt');
    expect(stdout.replaceAll(cwd, '').split('\n')).toEqual([
      '/maps/sky.txt',
      '├─ /a.max',
      '│  │ · map Map #1, material Material #1, on Box001',
      expect.stringMatching(/^│ {2}│ · map .*, in the environment$/),
      '│  └─ /shot.max',
      '└─ /b.max',
      expect.stringMatching(/^ {5}· map .*, in the material editor$/),
      '/old/sky.txt',
      '└─ /b.max  [repeat]',
      '     · listed, but nothing in the scene holds it',
      '',
      'Used by 3 files.',
      '',
    ]);
  });

  it('gives the places as JSON and as CSV', async () => {
    const { users } = (await run('uses', 'maps/sky.txt', '--json')).json();
    expect(users.map(({ usedAt }: any) => usedAt)).toMatchObject([
      [
        { place: 'OBJECT_MATERIAL', map: 'Map #1', material: 'Material #1', objects: ['Box001'] },
        { place: 'ENVIRONMENT', material: null, objectCount: 0 },
      ],
      [{ place: 'MATERIAL_EDITOR', path: `${cwd}/maps/sky.txt` }],
      [],
    ]);
    const [head, first] = (await run('uses', 'maps/sky.txt', '--csv')).stdout.split('\n');
    expect(head).toMatch(/,places,maps,materials,objects$/);
    expect(first).toMatch(/,"OBJECT_MATERIAL; ENVIRONMENT",.*,Material #1,Box001$/);
  });

  it('gives an existing file its own verdict where the argument fits a missing one too', async () => {
    const cwd = tempFolder({
      'lib/s/a.max': buildScene({ bitmaps: ['Q:\\m\\q.png'] }),
      'lib/m/q.png': '',
      'lib/m/r.png': '',
    });
    await runCli(['index', 'lib', '--workers', '0'], { cwd });
    for (const paths of [['m/q.png'], ['m/q.png', 'm/r.png']]) {
      const result = await runCli(['uses', ...paths, '--json'], { cwd });
      expect(result.json().verdict).toBe('POSSIBLY_USED');
    }
  });

  it.skipIf(isWindows)('finds a scene with a backslash in its name', async () => {
    const { subjects } = (await run('deps', 'un\\zipped.max', '--json')).json();
    expect(subjects).toMatchObject([{ path: `${cwd}/un\\zipped.max` }]);
  });
});
