import { beforeAll, expect, it } from 'vitest';
import { filesNamed, materialX, sceneWith } from '../support/answers.ts';
import { runCli } from '../support/cli.ts';
import { describeStores } from '../support/stores.ts';
import { tempFolder } from '../support/temp.ts';

const CHECKER = 'D:\\Apps\\3ds Max 2018\\maps\\uvwunwrap\\UV_Checker.png';

describeStores('the answers of the command line', (engine) => {
  let cwd: string;
  let store: string;
  const run = (...args: string[]) => runCli([...args, '--store', store], { cwd });

  beforeAll(async () => {
    const made = await engine.create();
    await made.close();
    store = made.location;
    cwd = tempFolder({
      'scenes/a.max': sceneWith('$(TEX)\\a.png', CHECKER),
      'looks/look.mtlx': materialX('gone.png'),
      ...filesNamed('tex/a.png', 'tex/a.tx', 'tex/spare.png'),
    });
    await run('index', '.', '--workers', '0', '--map', `$env(TEX)=${cwd}/tex`);
  });

  it('tell unused files from possibly used ones, with the evidence', async () => {
    const [unused, uses] = await Promise.all([run('unused', 'tex', '--json'), run('uses', 'a.tx')]);
    expect(unused.json()).toMatchObject({
      sure: false,
      unused: [
        {
          path: `${cwd}/tex/a.tx`,
          sure: false,
          verdict: 'POSSIBLY_USED',
          evidence: [{ kind: 'COMPANION', by: `${cwd}/tex/a.png` }],
        },
        { path: `${cwd}/tex/spare.png`, sure: true, verdict: 'NOT_USED', evidence: [] },
      ],
    });
    expect(uses.stdout).toContain(`${cwd}/tex/a.png is in use`);
    expect(uses.stdout).toContain('it is possibly used');
  });

  it('fail on a misspelt type or folder, and warn of one in a query', async () => {
    const [type, folder, query] = await Promise.all([
      run('missing', '--type', 'Bitmpa'),
      run('missing', 'scnes'),
      run('query', '{ assets(folder: "P:/scnes") { totalCount } }'),
    ]);
    expect(type).toMatchObject({ code: 2, stderr: expect.stringMatching(/"Bitmpa".* Bitmap,/) });
    expect(folder).toMatchObject({ code: 2, stderr: expect.stringContaining(cwd) });
    expect(folder.stderr).toContain('Indexed folders');
    expect(query.json().extensions.warnings).toEqual([
      { code: 'UNKNOWN_FOLDER', message: expect.stringContaining(cwd) },
    ]);
  });

  it('list the files of 3ds Max apart, until --max-folder lacks them', async () => {
    const [scenes, all] = await Promise.all([run('missing', 'scenes'), run('missing', '--json')]);
    expect(scenes).toMatchObject({ code: 0, stdout: expect.stringContaining(CHECKER) });
    expect(all.json()).toMatchObject({
      missing: [{ scene: `${cwd}/looks/look.mtlx`, storedPath: 'gone.png' }],
      installation: [{ storedPath: CHECKER }],
    });

    await run('index', '--workers', '0', '--max-folder', tempFolder(filesNamed('3dsmax.exe')));
    expect((await run('missing', 'scenes', '--json')).json()).toMatchObject({
      missing: [{ storedPath: CHECKER, visibility: 'SHOWN' }],
      installation: [],
    });
  });
});
