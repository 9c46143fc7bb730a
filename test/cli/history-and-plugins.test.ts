import { beforeAll, describe, expect, it } from 'vitest';
import { openStore } from '../../src/graph/store/open.ts';
import { runCli } from '../support/cli.ts';
import { libraryOn } from '../support/library.ts';
import { tempFolder } from '../support/temp.ts';
import { change, component, needs, packageXml, uses } from '../support/users.ts';

describe('the studio commands', { timeout: 120_000 }, () => {
  const folder = tempFolder({
    'a.max': uses('old.png'),
    'fur2.max': needs('fur.dlo', 'Fur'),
    'tool.ms': 'fileIn "gone.ms"\nfileIn name',
    'p/PackageContents.xml': packageXml(component('fur.dlo')),
    'p/fur.dlo': '',
  });
  const store = `${tempFolder()}/store.db`;
  const run = (...args: string[]) => runCli([...args, '--store', store], { cwd: folder });

  beforeAll(async () => {
    const library = libraryOn(await openStore(store), folder);
    await library.index();
    await change(library, { 'a.max': uses('old.png', 'new.png') });
    await library.close();
  });

  it('check a file out and in, with one winner among processes, and print its history', async () => {
    const race = await Promise.all(
      ['ann', 'bob'].map((user) => run('checkout', 'a.max', '--user', user, '--json')),
    );
    expect(race.map(({ code }) => code).sort()).toEqual([0, 2]);
    const { user } = race.find(({ code }) => code === 0)!.json().checkOut;
    expect((await run('checkouts', '--csv')).stdout).toContain(`${folder}/a.max,${user},`);
    expect((await run('checkin', 'a.max', '--user', user, '-m', '=lights')).stdout).toContain(
      'checked in',
    );
    const [history, undo] = await Promise.all([
      run('history', 'a.max', '--csv'),
      run('undo-checkout', 'a.max', '--force', '--json'),
    ]);
    expect(
      history.stdout
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => line.replace(/^[^,]*,/, '')),
    ).toEqual([
      `CHECKED_IN,${user},,'=lights,,,,,`,
      `CHECKED_OUT,${user},,,,,,,`,
      'DEPENDENCIES_CHANGED,,,,,ADDED,Bitmap,,new.png',
    ]);
    expect(undo.json().error.code).toBe('NOT_CHECKED_OUT');
  });

  it('leave `query` as free as themselves to name the user', async () => {
    const request = 'mutation { checkOut(path: "fur2.max", user: "ann") { user } }';
    expect((await run('query', '--allow-writes', request)).json()).toEqual({
      data: { checkOut: { user: 'ann' } },
    });
  });

  it('let a retarget through only under the name that has the file', async () => {
    await run('checkout', 'a.max', '--user', 'ann');
    const planAs = (user: string) =>
      run('retarget', 'a.max', '--extension', 'tga', '--user', user, '--csv');
    expect((await planAs('bob')).stdout).toContain('REFUSED');
    expect((await planAs('ann')).stdout).toContain('PENDING');
  });

  it('answer about references, scripts, packages, plug-ins and names', async () => {
    const [since, includes, packages, lacking, name] = await Promise.all([
      run('since', 'a.max'),
      run('includes', 'tool.ms'),
      run('packages', '--json'),
      run('lacking-plugins', '2026', '--no-packages', '--csv'),
      run('next-name', 'fur'),
    ]);
    expect(since.stdout).toMatch(/^old.png {2}at least since .*\nnew.png {2}since /);
    expect(includes).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/:1 .*\[missing]\n.*:2 .*\[computed]/),
    });
    expect(packages.json().packages).toMatchObject([
      { valid: true, components: [{ found: true }] },
    ]);
    expect(lacking).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('fur2.max,fur.dlo,Fur,THIRD_PARTY,Thing'),
    });
    expect(name.stdout).toBe('fur003\n');
  });
});
