import { existsSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { runCli } from '../support/cli.ts';
import { describeStores } from '../support/stores.ts';
import { tempFolder } from '../support/temp.ts';

const FILES = {
  'shots/shot.max': buildScene({ xrefs: ['P:\\sets\\set.max'] }),
  'sets/set.max': buildScene({
    bitmaps: ['P:\\maps\\wood.txt', 'C:\\old\\\u001b[2Jsign.png', '=1+1.png', 'C:\\old\\moved.txt'],
  }),
  'maps/wood.txt': '',
  'maps/spare.txt': '12345',
  'attic/moved.txt': '',
  'broken.max': 'PK\u0003\u0004 and so on',
};

describe('the command line', () => {
  let cwd: string;
  let indexed: Awaited<ReturnType<typeof runCli>>;
  const run = (...args: string[]) => runCli(args, { cwd });

  beforeAll(async () => {
    cwd = tempFolder(FILES);
    indexed = await run('index', '.', '--map', 'P:\\=.');
  });

  it('finishes an index that meets an unreadable scene, names it, and fails only if strict', async () => {
    expect(indexed).toMatchObject({ code: 0, stdout: expect.stringContaining('3 scenes read') });
    expect(indexed.stderr).toMatch(/Unreadable: .*broken\.max: .*zip/i);
    const strict = await run('index', '--strict', '--json');
    expect(strict.code).toBe(1);
    expect(strict.json()).toMatchObject({
      folders: [{ folder: cwd, scenesRead: 0 }],
      summary: { sceneCount: 3 },
    });
  });

  it('indexes the other folders when one is unreachable, and fails', async () => {
    const { code, stdout, stderr } = await run('index', 'nowhere', '.');
    expect(code).toBe(2);
    expect(stdout).toContain('no file changed');
    expect(stderr).toContain(`Cannot index ${cwd}/nowhere: it does not exist.`);
  });

  it('prints users as a tree, also from a subfolder and by a relative path', async () => {
    const { code, stdout, stderr } = await runCli(['uses', '../maps/wood.txt'], {
      cwd: `${cwd}/shots`,
    });
    expect(code).toBe(0);
    expect(stdout.replaceAll(cwd, '')).toBe(
      '/maps/wood.txt\n└─ /sets/set.max\n   │ · map Map #1, material Material #1, on Box001\n   └─ /shots/shot.max\n\nUsed by 2 files.\n',
    );
    expect(stderr).toContain('1 file could not be read');
  });

  it('does not take a misspelt name or folder for one that nothing uses', async () => {
    const uses = await run('uses', 'wod.txt', '--json');
    expect(uses.code).toBe(2);
    expect(uses.json().caveats[0].code).toBe('UNKNOWN_FILE');
    const missing = await run('missing', './shotz', '--json');
    expect([missing.code, missing.json().error.code]).toEqual([2, 'NOT_INDEXED']);
  });

  it('lists dependencies as JSON, and sends no control code to the terminal', async () => {
    const { dependencies } = (await run('deps', 'shot.max', '--json')).json();
    expect(dependencies.map(({ depth }: any) => depth)).toEqual([1, 2, 2, 2, 2]);
    // Within a depth they go by path, so their order depends on where the temporary folder is.
    const found = dependencies.filter(({ exists }: any) => exists);
    expect(found.map(({ path }: any) => path)).toEqual([
      `${cwd}/sets/set.max`,
      `${cwd}/maps/wood.txt`,
    ]);
    expect(dependencies.filter(({ exists }: any) => exists === false)).toHaveLength(3);
    const { stdout } = await run('deps', 'P:\\sets\\set.max');
    expect(stdout).toContain('C:/old/\\u001b[2Jsign.png  [missing]');
    expect(stdout).not.toContain('\u001b');
  });

  it('fails on missing files, and writes no formula into CSV', async () => {
    const { code, stdout } = await run('missing', '--csv');
    expect(code).toBe(1);
    expect(stdout.split('\n')[0]).toBe('path,scene,type,storedPath,candidate,note,visibility');
    expect(stdout).toContain(",Bitmap,'=1+1.png,");
    expect(stdout).toContain(`C:\\old\\moved.txt,${cwd}/attic/moved.txt`);
    expect((await run('missing', 'shots')).code).toBe(0);
  });

  it('says that unused files are unsure while a scene is unreadable', async () => {
    expect((await run('unused', '--json')).json()).toMatchObject({
      sure: false,
      caveats: [{ code: 'UNREADABLE_SCENES' }, { code: 'MISSING_NAMESAKES' }],
      unused: [
        { path: `${cwd}/attic/moved.txt`, missingNamesakes: 1 },
        { path: `${cwd}/maps/spare.txt`, size: 5, sure: false },
      ],
    });
  });

  it('lists problems', async () => {
    expect((await run('problems', '--json')).json().problems).toMatchObject([
      { path: `${cwd}/attic/moved.txt`, code: 'EMPTY_FILE' },
      { path: `${cwd}/broken.max`, code: 'ZIP_ARCHIVE' },
      { path: `${cwd}/maps/wood.txt`, code: 'EMPTY_FILE' },
    ]);
  });

  it('runs a query from an argument or from standard input, and writes only when allowed', async () => {
    const source = 'query ($p: String!) { file(path: $p) { name } }';
    const piped = await runCli(['query', '-', '--variables', '{"p": "P:/sets/set.max"}'], {
      cwd,
      input: source,
    });
    expect([piped.code, piped.json()]).toEqual([0, { data: { file: { name: 'set.max' } } }]);
    const refused = await run('query', 'mutation { undoRetarget(id: "x") { id } }');
    expect([refused.code, refused.json().errors[0].extensions.code]).toEqual([
      1,
      'WRITES_DISABLED',
    ]);
  });

  it('inspects a scene without any store, and creates none for a question', async () => {
    const elsewhere = tempFolder();
    const { references } = (
      await runCli(['inspect', `${cwd}/shots/shot.max`, '--map', `P:\\=${cwd}`, '--json'], {
        cwd: elsewhere,
      })
    ).json();
    expect(references).toMatchObject([{ storedPath: 'P:\\sets\\set.max', status: 'OK' }]);
    const { code, stderr } = await runCli(['unused'], { cwd: elsewhere });
    expect([code, stderr]).toEqual([2, expect.stringContaining('There is no store at')]);
    expect(existsSync(`${elsewhere}/.scenetrace`)).toBe(false);
  });
});

describeStores('--store', (engine) => {
  it('indexes, answers and forgets', async () => {
    const store = await engine.create();
    await store.close();
    const cwd = tempFolder(FILES);
    const run = (...args: string[]) =>
      runCli([...args, '--store', store.location, '--json'], { cwd });
    expect((await run('index', '.', '--map', 'P:=.')).code).toBe(0);
    expect((await run('uses', 'wood.txt')).json().users).toHaveLength(2);
    expect((await run('forget', '.')).json()).toEqual({ folder: cwd, removed: 6 });
  });
});
