// The unpacked archive, through cmd.exe, in the prefix that scripts/wine/test.ts sets up.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { WinePrefix, type CmdOptions } from '../../scripts/wine/prefix.ts';
import { snapshot, storedPaths } from '../retarget/helpers.ts';
import { writeFiles, type Files } from '../support/temp.ts';
import { uses } from '../support/users.ts';

const wine = new WinePrefix(process.env.SCENETRACE_TEST_WINE_PREFIX!);
const COMMAND = `"${process.env.SCENETRACE_TEST_WINE_COMMAND}"`;
const [DRIVE, SHARE] = ['R:', '\\\\nas\\art'];

/** Files in a new folder of the share, and the command with a new store. */
function jobWith(name: string, files: Files) {
  const folder = wine.unixPath(`${SHARE}\\${name}`);
  writeFiles(folder, files);
  const env = { SCENETRACE_STORE: `C:\\stores\\${name}.db` };
  const run = (args: string, options: CmdOptions = {}) =>
    wine.cmd(`${COMMAND} ${args}`, { env, ...options });
  const ok = async (args: string, options?: CmdOptions) => {
    const result = await run(args, options);
    expect(result, args).toMatchObject({ code: 0 });
    return result.stdout;
  };
  return { folder, env, run, ok };
}

describe.each([
  ['one', SHARE, DRIVE],
  ['two', DRIVE, SHARE],
])('job %s, indexed on %s and stored on %s', (name, indexedRoot, storedRoot) => {
  const [indexed, stored] = [`${indexedRoot}\\${name}`, `${storedRoot}\\${name}`];
  const { folder, run, ok } = jobWith(name, {
    'my shots/a.max': uses(`${stored}\\tex\\wood.jpg`),
    'my shots/b.max': uses(`${stored}\\old\\oak.jpg`),
    'tex/wood.jpg': 'wood',
    'tex/oak.jpg': 'oak',
  });
  beforeAll(() => ok(`index ${indexed}`));

  it('finds the user of a texture, and prints paths for Explorer', async () => {
    const lines = (await ok(`uses ${stored}\\tex\\wood.jpg`)).split('\n');
    expect(lines.slice(0, 2)).toEqual([
      `${indexed}\\tex\\wood.jpg`,
      `└─ ${indexed}\\my shots\\a.max`,
    ]);
    expect(lines).toContain('Used by 1 file.');
  });

  it('checks the scenes that a pattern fits, before and after a retarget', async () => {
    const check = () => run('check "my shots\\*.max"', { cwd: `R:\\${name}` });
    expect(await check()).toMatchObject({ code: 1, stdout: expect.stringContaining('oak.jpg') });
    await ok(`retarget --from ${indexed}\\old --to ${indexed}\\tex --apply`);
    expect(storedPaths(`${folder}/my shots/b.max`)).toEqual([`${stored}\\tex\\oak.jpg`]);
    expect(await check()).toMatchObject({ code: 0 });
  });

  it('moves a texture and undoes that, with forward slashes in JSON', async () => {
    const before = snapshot(folder);
    const move = JSON.parse(
      await ok(`move ${stored}\\tex\\w*.jpg ${stored}\\lib\\ --apply --json`),
    );
    expect(move.changes[0].scene).toBe(`${indexed.replaceAll('\\', '/')}/my shots/a.max`);
    expect(storedPaths(`${folder}/my shots/a.max`)).toEqual([`${stored}\\lib\\wood.jpg`]);
    await ok(`undo ${move.id}`);
    expect(snapshot(folder)).toEqual(before);
  });
});

describe('a job with files outside it', () => {
  const { folder, env, run, ok } = jobWith('three', {
    'job/a.max': uses('R:\\three\\sky.jpg', `${SHARE}\\three\\sky.jpg`),
    'job/b.max': uses('R:\\three\\job\\Nußbaum.jpg'),
    'sky.jpg': 'sky',
  });
  beforeAll(() => ok('index R:\\three\\job'));

  it('is collected with one copy of a file that has two paths', async () => {
    await ok(`collect R:\\three\\job\\a*.max ${SHARE}\\three\\out --apply`);
    expect(storedPaths(`${folder}/out/a.max`)).toEqual(Array(2).fill('a_files\\three\\sky.jpg'));
    expect(readdirSync(`${folder}/out/a_files/three`)).toEqual(['sky.jpg']);
  });

  it('lists what is missing as CSV for Excel, from a folder that ends in \\"', async () => {
    expect(await run('missing --bom "R:\\three\\job\\" > C:\\missing.csv')).toMatchObject({
      stderr: '',
    });
    expect(readFileSync(wine.unixPath('C:\\missing.csv'), 'utf8')).toMatch(
      /^\ufeffpath,.*\nR:\\three\\job\\Nußbaum.jpg,R:\\three\\job\\b.max,/,
    );
  });

  it('has errors that name a swallowed quote, and paths with backslashes', async () => {
    expect(await run('missing "R:\\three\\job\\" --csv')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Write the last backslash twice'),
    });
    expect((await run('missing R:/none')).stderr).toContain('Indexed folders: R:\\three\\job.');
  });

  it('is served', async () => {
    const server = wine.start(`${COMMAND} serve --port 0 --json`, { env });
    onTestFinished(() => wine.stop());
    const { url } = await vi.waitFor(() => JSON.parse(server.output().stdout), { timeout: 90_000 });
    const query = '{ file(path: "//NAS/art/three/job/a.max") { path } }';
    const response = await fetch(`${url}?${new URLSearchParams({ query })}`);
    expect(await response.json()).toEqual({ data: { file: { path: 'R:/three/job/a.max' } } });
    expect(await (await fetch(new URL('/', url))).text()).toContain('<div id="root">');
  });
});

it('keeps a store in the root of a drive, with a warning where that is a share', async () => {
  const { run } = jobWith('four', { 'a.max': uses() });
  onTestFinished(() => rmSync(wine.unixPath('R:\\graph.db')));
  expect(await run('index R:\\four --store R:\\graph.db')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^warning: The store R:\\graph.db is on a network share/),
  });
});

it('follows a drive from the index run after it is mapped', async () => {
  const { ok } = jobWith('five', { 'a.max': uses('T:\\wood.jpg'), 'tex/wood.jpg': 'wood' });
  expect(await ok(`index ${SHARE}\\five`)).toContain('0 missing, 1 found elsewhere');
  wine.mapDrive('T:', `${SHARE}\\five\\tex`);
  onTestFinished(() => wine.removeDrive('T:'));
  expect(await ok('index \\\\NAS\\ART\\five')).toMatch(/no file changed.*\n.*0 missing, 0 found/);
});

it('ties a drive to its share where Wine reports it as a local disk', async () => {
  const folder = wine.addShare('\\\\old\\lib');
  wine.addDisk('P:', folder);
  onTestFinished(() => wine.removeDrive('P:'));
  writeFiles(folder, { 'a.max': uses('\\\\old\\lib\\tex\\wood.jpg'), 'tex/wood.jpg': 'wood' });
  const { ok } = jobWith('six', {});
  expect(await ok('index P:\\')).toContain('1 reference: 0 missing, 0 found elsewhere');
});

it('has every file that its docs link to', () => {
  const docs = join(dirname(wine.unixPath(process.env.SCENETRACE_TEST_WINE_COMMAND!)), 'docs');
  const links = readdirSync(docs)
    .filter((name) => name.endsWith('.md'))
    .flatMap(
      (name) => readFileSync(join(docs, name), 'utf8').match(/(?<=\]\()\.\.\/[^)#]+/g) ?? [],
    );
  expect(links).toContain('../integrations/3dsmax/names.json');
  expect(links.filter((link) => !existsSync(join(docs, link)))).toEqual([]);
});
