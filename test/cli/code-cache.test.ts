import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/temp.ts';

async function helpWith(home: string, more = {}) {
  const env = { XDG_CACHE_HOME: home, LOCALAPPDATA: home, ...more };
  const { code, stdout, stderr } = await runCli(['uses', '--help'], { env });
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toContain('Usage: scenetrace uses');
}

it('keeps compiled code, uses it, and replaces it when it is damaged', async () => {
  const home = tempFolder({ 'scenetrace/code-cache/old': '', 'scenetrace/code-cache/recent': '' });
  const folder = `${home}/scenetrace/code-cache`;
  utimesSync(`${folder}/old`, 0, 0);
  await helpWith(home);
  const names = readdirSync(folder).sort();
  expect(names).toEqual([expect.stringMatching(/-uses$/), 'recent']);

  const path = `${folder}/${names[0]}`;
  utimesSync(path, 0, 0);
  await helpWith(home);
  expect(statSync(path).mtimeMs).toBe(0);

  const bytes = readFileSync(path);
  writeFileSync(path, bytes.fill(0xab, bytes.length >> 1));
  await helpWith(home);
  expect(readFileSync(path).equals(bytes)).toBe(false);
});

it('runs where it cannot write, and writes nothing when told not to', async () => {
  const home = tempFolder({ file: '' });
  await helpWith(`${home}/file`);
  await helpWith(home, { NODE_DISABLE_COMPILE_CACHE: '1' });
  expect(readdirSync(home)).toEqual(['file']);
});
