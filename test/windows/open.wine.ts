// The archive as an artist starts it, in the prefix that scripts/wine/test.ts sets up.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { WinePrefix } from '../../scripts/wine/prefix.ts';
import { writeFiles } from '../support/temp.ts';
import { uses } from '../support/users.ts';

const wine = new WinePrefix(process.env.SCENETRACE_TEST_WINE_PREFIX!);
const SCRIPT = process.env.SCENETRACE_TEST_WINE_COMMAND!;
const FOLDER = '\\\\nas\\art\\Müller & Söhne';

/** Wine 8 lacks the variable in which cmd tells how Explorer started it, so that is set here. */
function fromExplorer(dropped: string, passedOn: string) {
  const CMDCMDLINE = `C:\\windows\\system32\\cmd.exe /c ""${SCRIPT}" ${dropped}"`;
  return wine.start(`"${SCRIPT}" ${passedOn}`, { cwd: 'C:\\windows', env: { CMDCMDLINE } });
}

it('keeps its window open for an error', async () => {
  expect(await fromExplorer('', '').finished).toMatchObject({
    code: 2,
    stdout: expect.stringContaining('Press any key'),
    stderr: expect.stringContaining('Drop a folder of scenes on scenetrace.cmd'),
  });
  copyFileSync(wine.unixPath(SCRIPT), wine.unixPath('C:\\scenetrace.cmd'));
  expect(await wine.cmd('C:\\scenetrace.cmd')).toMatchObject({
    stdout: expect.stringContaining('Press any key'),
    stderr: expect.stringContaining('Unpack the whole archive'),
  });
});

it('indexes a folder and opens the dashboard, and adds a dropped one', async () => {
  writeFiles(wine.unixPath(FOLDER), { 'a.max': uses('wood.jpg'), 'wood.jpg': 'wood' });
  writeFiles(wine.unixPath('R:\\R&D^100%'), { 'b.max': uses(`${FOLDER}\\wood.jpg`) });
  const browser = String.raw`HKCR\http\shell\open`;
  await wine.cmd(`reg delete ${browser} /f`);
  await wine.cmd(String.raw`reg add ${browser}\command /ve /d "cmd /c echo %%1 >>C:\shown.txt"`);
  const shown = (times: number) =>
    vi.waitFor(() => {
      const urls = readFileSync(wine.unixPath('C:\\shown.txt'), 'utf8').match(/http:\S+/g)!;
      expect(urls).toEqual(Array(times).fill(urls[0]));
      return urls[0];
    }, 90_000);

  const first = wine.start(`"${SCRIPT}" "%JOB%"`, { cwd: 'C:\\windows', env: { JOB: FOLDER } });
  onTestFinished(() => wine.stop());
  const url = await Promise.race([shown(1), first.finished.then((end) => Promise.reject(end))]);
  expect(await (await fetch(url)).text()).toContain('<div id="root">');

  expect(await fromExplorer('R:\\R&D^100%', 'R:\\R').finished).toMatchObject({ code: 0 });
  await shown(2);
  const query = '{ impact(path: "wood.jpg") { nodes { file { name } } } }';
  const { data }: any = await (
    await fetch(`${url}graphql?${new URLSearchParams({ query })}`)
  ).json();
  expect(data.impact.nodes.map(({ file }: any) => file.name).sort()).toEqual(['a.max', 'b.max']);
  expect(readdirSync(wine.unixPath(FOLDER))).toEqual(['a.max', 'wood.jpg']);
  expect((await fetch(`${url}graphql`, { headers: { accept: 'text/html' } })).ok).toBe(true);
});

it('has the plug-in and the licences', () => {
  const read = (name: string) =>
    readFileSync(wine.unixPath(SCRIPT.replace(/[^\\]+$/, name)), 'utf8');
  expect(read('3dsmax\\scenetrace\\PackageContents.xml')).toContain('ApplicationPackage');
  expect(read('licenses\\node.txt')).toContain('Node.js is licensed');
  expect(read('licenses\\command.txt')).toMatch(/^graphql [\d.]+ \(MIT\)/m);
  expect(read('licenses\\dashboard.txt')).toContain('react');
  expect(read('licenses\\graphiql.txt')).toContain('SIL OPEN FONT LICENSE');
  expect(read('licenses\\modules.txt')).toContain('ffi-rs');
});
