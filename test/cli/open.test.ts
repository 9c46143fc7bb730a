import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { delimiter } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished, vi } from 'vitest';
import { droppedPaths } from '../../src/cli/session/explorer-start.ts';
import { runCli, spawnCli } from '../support/cli.ts';
import { tempFolder } from '../support/temp.ts';
import { uses } from '../support/users.ts';

/** An artist with two jobs, and a browser that writes down what it is to show. */
function artist() {
  const browser = '#!/bin/sh\necho "$1" >> "$XDG_DATA_HOME/shown"\n';
  const home = tempFolder({ 'bin/xdg-open': browser, 'bin/open': browser });
  for (const name of ['xdg-open', 'open']) chmodSync(`${home}/bin/${name}`, 0o755);
  const jobs = tempFolder({ 'R&D 100% ü/a.max': uses('wood.jpg'), 'two/b.max': uses('oak.jpg') });
  const PATH = `${home}/bin${delimiter}${process.env.PATH}`;
  const options = { cwd: jobs, env: { PATH, XDG_DATA_HOME: home, LOCALAPPDATA: home } };
  const shown = (...urls: string[]) =>
    vi.waitFor(() => {
      const lines = readFileSync(`${home}/shown`, 'utf8').trim().split('\n');
      expect(lines).toEqual(urls.map((url) => new URL('/', url).href));
    }, 60_000);

  async function start(...args: string[]) {
    const child = spawnCli([...args, '--json', '--workers', '0', '--log-level', 'silent'], options);
    const exited = once(child, 'exit');
    const stop = (signal?: NodeJS.Signals) => (child.kill(signal), exited);
    onTestFinished(async () => void (await stop()));
    const { value: line } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
    return { url: JSON.parse(line).url as string, stop };
  }
  return { home, jobs, options, shown, start };
}

async function scenesAt(url: string) {
  const query = new URLSearchParams({ query: '{ scenes { nodes { name } } }' });
  const { data }: any = await (await fetch(`${url}?${query}`)).json();
  return data.scenes.nodes.map(({ name }: any) => name);
}

it('indexes a folder and shows its dashboard, to which a second start adds', async () => {
  const { home, jobs, options, shown, start } = artist();
  // Either this has the usual port, or something else already does.
  const squatter = createServer().listen(4000, '127.0.0.1');
  await once(squatter, 'listening').catch(() => undefined);
  onTestFinished(() => void squatter.close());

  const { url, stop } = await start('R&D 100% ü');
  expect(new URL(url).port).not.toBe('4000');
  await shown(url);
  expect(await scenesAt(url)).toEqual(['a.max']);

  const second = await runCli([`${jobs}/two`], options);
  expect(second).toMatchObject({ code: 0, stdout: expect.stringContaining('already running') });
  await shown(url, url);
  expect(await scenesAt(url)).toEqual(['a.max', 'b.max']);
  expect(readdirSync(jobs, { recursive: true })).toHaveLength(4);
  expect((await runCli(['missing'], options)).stderr).toContain(`${home}/scenetrace/graph.db`);

  // Without a folder, after a crash, and with one job away.
  await stop('SIGKILL');
  rmSync(`${jobs}/two`, { recursive: true });
  const again = await start('open', '--no-browser', '--port', '0');
  expect(await scenesAt(again.url)).toEqual(['a.max', 'b.max']);
  await again.stop();
  expect(existsSync(`${home}/scenetrace/graph.db-server.json`)).toBe(false);
  await shown(url, url);
});

it('keeps to a store and a port that are named', async () => {
  const { home, options } = artist();
  const taken = createServer().listen(0, '127.0.0.1');
  await once(taken, 'listening');
  onTestFinished(() => void taken.close());
  const port = String((taken.address() as AddressInfo).port);
  const result = await runCli(['--store', `${home}/mine.db`, 'two', '--port', port], options);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('port is in use') });
  expect(readdirSync(home).sort()).toEqual(['bin', 'mine.db']);
});

it.each([
  [['open'], 'No folder is indexed yet'],
  [['two/b.max'], 'two/b.max is a file'],
  [['two/away'], 'two/away'],
  [['usse'], 'Did you mean uses?'],
])('says what is wrong with %j', async (args, message) => {
  const { options } = artist();
  expect(await runCli(args, options)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

const CMD = 'C:\\WINDOWS\\system32\\cmd.exe /c ""C:\\My Tools\\scenetrace.cmd"';

it.each([
  [`${CMD} "`, []],
  [`${CMD} P:\\R&D^2"`, ['P:\\R&D^2']],
  [`${CMD} "\\\\nas\\art\\50 %TEMP% ü" P:\\"`, ['\\\\nas\\art\\50 %TEMP% ü', 'P:\\']],
  [`${CMD} P:\\a\u3000b"`, ['P:\\a\u3000b']],
  [`${CMD}"`, null],
  [`${CMD} index P:\\job"`, null],
  [`${CMD} P:\\job --watch"`, null],
  ['cmd.exe /c ""C:\\nightly.cmd" P:\\job"', null],
  ['"C:\\WINDOWS\\system32\\cmd.exe" ', null],
])('finds what was dropped in the line %s', (line, paths) => {
  expect(droppedPaths(line)).toEqual(paths);
});

it('tells scenetrace.cmd to keep the window open for an error', async () => {
  const { options } = artist();
  const env = { ...options.env, SCENETRACE_CMD_LINE: `${CMD} "` };
  expect(await runCli([], { ...options, env })).toMatchObject({
    code: 72,
    stderr: expect.stringContaining('No folder is indexed yet'),
  });
});
