import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/temp.ts';
import { uses } from '../support/users.ts';

async function project() {
  const cwd = tempFolder({
    'shots/a.max': uses('..\\tex\\a.txt'),
    'shots/c.txt': '',
    'tex/a.txt': 'a',
    ...Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`tex/old/${at}.txt`, ''])),
  });
  const run = async (...args: string[]) => {
    const result = await runCli(args, { cwd, env: { SCENETRACE_WORKERS: '0' } });
    return { ...result, lines: result.stdout.replaceAll(cwd, '').split('\n') };
  };
  await run('index', '.');
  return { cwd, run };
}

it('says what uses a folder or a pattern, briefly', async () => {
  const { cwd, run } = await project();
  const { lines, code } = await run('uses', 'tex');
  expect([code, ...lines.slice(0, 2)]).toEqual([
    0,
    'Used from outside by:',
    '  /shots/a.max  (a.txt)',
  ]);
  expect(lines).toContain('  and 10 more; --all lists them');
  expect(lines).toContain('31 files, 1 B: 1 used, 0 possibly used, 30 not used.');
  expect((await run('uses', 'tex/*.txt', 'c.txt', '--json')).json()).toMatchObject({
    verdict: 'USED',
    subjects: [{ verdict: 'NOT_USED' }, { usersOutside: [`${cwd}/shots/a.max`] }],
  });
  expect(await run('uses', 'tex/*.png')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/fits no file or folder/),
  });
});

it('moves a folder, and patterns from the working folder', async () => {
  const { cwd, run } = await project();
  const moved = await run('move', 'tex', 'maps', '--apply');
  expect([moved.code, ...moved.lines.slice(0, 3)]).toEqual([
    ...[0, 'copy folder /tex -> /maps', 'remove folder /tex', ''],
  ]);
  expect((await run('move', '*.txt', 'attic/')).code).toBe(2);
  expect((await run('move', 'maps/old/1?.txt', '*/c.txt', 'attic/', '--apply')).code).toBe(0);
  const found = ['attic/19.txt', 'attic/c.txt', 'maps/old/1.txt', 'tex'];
  expect(found.map((name) => existsSync(`${cwd}/${name}`))).toEqual([true, true, true, false]);
  expect((await run('move', 'maps')).code).toBe(2);
});
