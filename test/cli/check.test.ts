import { cpSync, existsSync, readFileSync } from 'node:fs';
import sax from 'sax';
import { expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { runCli } from '../support/cli.ts';
import { tempFolder, writeFiles } from '../support/temp.ts';

const check = (cwd: string, ...args: string[]) =>
  runCli(['check', '--workers', '0', ...args], { cwd });

it('fails, accepts with a reason, survives a move, and reports what has gone stale', async () => {
  const cwd = tempFolder({
    'shots/a.max': buildScene({ xrefs: ['..\\set.max'] }),
    'set.max': buildScene({ bitmaps: ['P:\\wood.dat'] }),
  });
  const first = await check(cwd, 'shots');
  expect(first.code).toBe(1);
  expect(first.stdout).toContain(
    `error MISSING_FILE (1)\n  ${cwd}/set.max\n    P:\\wood.dat is not found.`,
  );
  expect(first.stdout).toContain(`Chain: ${cwd}/shots/a.max > ${cwd}/set.max`);
  expect(existsSync(`${cwd}/.scenetrace`)).toBe(false);

  expect((await check(cwd, 'shots', '--accept', 'Off camera')).code).toBe(0);
  const accepted = (folder: string) =>
    JSON.parse(readFileSync(`${folder}/scenetrace.baseline.json`, 'utf8')).accepted;
  expect(accepted(cwd)).toEqual([
    { code: 'MISSING_FILE', file: 'set.max', subject: 'P:\\wood.dat', reason: 'Off camera' },
  ]);

  const moved = tempFolder();
  cpSync(cwd, moved, { recursive: true });
  expect((await check(`${moved}/shots`, 'a.max', '--json')).json()).toMatchObject({
    passed: true,
    findings: [{ accepted: 'Off camera' }],
  });
  const map = ['--map', `P:\\=${tempFolder({ 'wood.dat': 'wood' })}`];
  expect(await check(moved, '.', ...map)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Stale'),
  });
  await check(moved, '.', '--prune', ...map);
  expect(accepted(moved)).toEqual([]);
});

it('writes JUnit XML in which names stay text, and takes severities from the configuration', async () => {
  const cwd = tempFolder({
    'a&b.max': buildScene({ bitmaps: ['x]]>&"\u001b\uffff.png'] }),
    'ok.max': buildScene({}),
  });
  const { code, stdout } = await check(cwd, '.', '--junit', 'out/check.xml');
  expect(code).toBe(1);
  expect(stdout).not.toContain('\u001b');
  const parser = sax.parser(true);
  const tags: any[] = [];
  let text = '';
  parser.onopentag = (tag) => tags.push(tag);
  parser.ontext = (part) => (text += part);
  parser.write(readFileSync(`${cwd}/out/check.xml`, 'utf8')).close();
  expect(tags.slice(1)).toMatchObject([
    { name: 'testsuite', attributes: { tests: '2', failures: '1' } },
    { name: 'testcase', attributes: { name: `${cwd}/a&b.max` } },
    { name: 'failure', attributes: { type: 'MISSING_FILE' } },
    { name: 'testcase' },
  ]);
  expect(text).toContain('x]]>&"\\u001b\ufffd.png is not found.');

  writeFiles(cwd, { 'scenetrace.config.json': '{ "severity": ["MISSING_FILE=warning"] }' });
  expect(await check(cwd, '.', '--junit', '-')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^<\?xml.*failures="0".*<\/testsuites>\n$/s),
  });
});

it.each([
  [['b.max'], 'b.max does not exist'],
  [[''], 'A path is empty'],
  [['.', '--severity', 'MISSING_FILE=eror'], '"eror" is none of'],
  [['.', '--baseline', 'no.json'], 'no.json does not exist'],
  [['.', '--baseline', 'bad.json'], 'accepted.0.reason'],
  [['.', '--junit', 'a.max'], 'needs an .xml file'],
])('exits with 2 on %j', async (args, message) => {
  const accepted = [{ code: 'MISSING_FILE', file: 'a.max', subject: '' }];
  const cwd = tempFolder({
    'a.max': buildScene({}),
    'bad.json': JSON.stringify({ version: 1, accepted }),
  });
  expect(await check(cwd, ...args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});
