import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/temp.ts';
import { snapshot, storedPaths } from '../retarget/helpers.ts';

const folder = tempFolder({
  'a.max': buildScene({ bitmaps: ['D:\\old\\wood.jpg'] }),
  'b.max': buildScene({ bitmaps: ['E:\\=cmd.jpg'] }),
  'c.max': buildScene({ bitmaps: ['P:\\maps\\bark.jpg'] }),
  'maps/wood.jpg': 'wood',
  'maps/bark.jpg': 'bark',
});
const store = `${tempFolder()}/store.db`;
const cli = (...args: string[]) => runCli([...args, '--store', store], { cwd: folder });

beforeAll(async () => {
  chmodSync(`${folder}/b.max`, 0o444);
  expect((await cli('index', '.', '--map', `P:\\=${folder}`, '--workers', '0')).code).toBe(0);
});

it('shows a diff, and applies and undoes it in later processes', async () => {
  const before = snapshot(folder);
  const shown = await cli('retarget', '--from', 'D:\\old', '--to', 'P:\\maps');
  expect(shown.code).toBe(0);
  expect(shown.stdout).toContain(
    '- D:\\old\\wood.jpg  [FOUND_ELSEWHERE]\n+ P:\\maps\\wood.jpg  [OK]\n',
  );
  expect(snapshot(folder)).toEqual(before);

  const id = /scenetrace apply (\w+)/.exec(shown.stderr)![1]!;
  const applied = await cli('apply', id, '--json');
  expect([applied.code, applied.json().state]).toEqual([0, 'APPLIED']);
  expect(storedPaths(`${folder}/a.max`)).toEqual(['P:\\maps\\wood.jpg']);

  expect((await cli('undo', id)).code).toBe(0);
  expect(snapshot(folder)).toEqual(before);
  expect((await cli('journal', '--file', 'a.max')).stdout).toMatch(`${id} UNDONE: Replace`);
});

it('takes the start of an id, undoes the last change, and says when an apply failed', async () => {
  const before = snapshot(folder);
  const planned = async () => (await cli('retarget', 'a.max', '--strip-path', '--json')).json().id;
  const [id, late] = [await planned(), await planned()];
  expect((await cli('apply', id.slice(0, 9))).stderr).toContain(`scenetrace undo ${id}`);
  expect((await cli('journal', id.slice(0, 9))).stdout).toContain(`${id} APPLIED`);
  const failed = await cli('apply', late);
  expect([failed.code, failed.stderr]).toEqual([1, expect.stringMatching(/It failed.*Plan again/)]);

  const unclear = await Promise.all([cli('undo', 't'), cli('undo'), cli('undo', id, '--last')]);
  expect(unclear.map(({ code }) => code)).toEqual([2, 2, 2]);
  expect(unclear[0].stderr).toContain(late);
  const undone = await cli('undo', '--last', '--json');
  expect([undone.code, undone.json().id, snapshot(folder)]).toEqual([0, id, before]);
});

it('exits with 1 on a refusal and 2 on bad usage, and writes no formula into a CSV', async () => {
  const [refused, unclear] = await Promise.all([
    cli('retarget', 'b.max', '--strip-path', '--apply', '--csv'),
    cli('retarget', '--strip-path', '--unc'),
  ]);
  expect(refused.code).toBe(1);
  expect(refused.stdout).toContain(",'=cmd.jpg,MISSING,MISSING,REFUSED,The file is read-only.");
  expect([unclear.code, unclear.stderr]).toEqual([2, expect.stringMatching(/exactly one rule/)]);
});

it('moves a file, and collects into a folder outside the library', async () => {
  expect((await cli('move', 'maps/bark.jpg', 'trees/', '--apply')).code).toBe(0);
  expect(storedPaths(`${folder}/c.max`)).toEqual(['P:\\trees\\bark.jpg']);

  const elsewhere = `${tempFolder()}/send`;
  expect((await cli('collect', 'c.max', elsewhere, '--apply')).code).toBe(0);
  expect(storedPaths(`${elsewhere}/c.max`)).toEqual(['c_files\\trees\\bark.jpg']);
  expect(readdirSync(`${elsewhere}/c_files/trees`)).toEqual(['bark.jpg']);

  const packed = await cli('collect', 'c.max', 'a.max', `${elsewhere}.zip`, '--apply');
  expect(packed.stdout).toMatch(/^[\d.]+ \w+ in \d+ files\n/);
  expect(readFileSync(`${elsewhere}.zip`, 'latin1')).toMatch(/^PK/);
});
