import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/temp.ts';

it('lists, quarantines and merges from the command line', async () => {
  const cwd = tempFolder({
    'a.max': buildScene({ bitmaps: ['tex\\oak.png', 'lib\\wood.png'] }),
    'tex/oak.png': 'oak',
    'lib/wood.png': 'oak',
    'tex/old.png': 'x'.repeat(2000),
    'tex/old.png.meta': 'guid',
  });
  const run = (...args: string[]) => runCli(args, { cwd });
  await run('index', '.');

  const { stdout } = await run('unused');
  expect(stdout).toContain(`${cwd}/tex  (1 file, 2.0 KB)\n    2.0 KB  old.png\n`);
  expect(stdout).toContain('1 unused file, 2.0 KB.\nNot shown: 1 file');
  expect((await run('unused', '--all')).stdout).toContain('old.png.meta');
  expect((await run('unused', '--json')).json().unused).toHaveLength(2);
  expect((await run('unused', '--json', '--scene-kinds')).json().unused).toHaveLength(1);

  expect((await run('duplicates')).stdout).toContain('1 group of duplicates, 3 B wasted.');
  expect((await run('duplicates', '--min-size', '1KB', '--json')).json().duplicates).toEqual([]);
  expect((await run('merge', 'tex/oak.png', '--apply')).code).toBe(0);
  expect((await run('quarantine', 'tex/oak.png')).code).toBe(1);
  expect((await run('quarantine', 'tex', '--to', tempFolder(), '--apply')).code).toBe(0);
  expect(
    ['lib/wood.png', 'tex/old.png', 'tex/old.png.meta'].map((path) => existsSync(`${cwd}/${path}`)),
  ).toEqual([false, false, true]);
  expect((await run('undo', '--last')).code).toBe(0);
  expect(existsSync(`${cwd}/tex/old.png`)).toBe(true);
});
