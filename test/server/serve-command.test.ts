import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished, vi } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { stopSignal } from '../../src/server/stop-signal.ts';
import { runCli, spawnCli, type CliOptions } from '../support/cli.ts';
import { bearer, clientOf, READER, WRITER } from '../support/server.ts';
import { tempFolder } from '../support/temp.ts';

const project = () =>
  tempFolder({ 'a.max': buildScene({ bitmaps: ['P:\\wood.jpg'] }), 'wood.jpg': '' });
const STATUS = '{ references { nodes { status } } caller { name canWrite } }';

async function serving(args: string[], options: CliOptions) {
  const child = spawnCli(['serve', '--port', '0', '--json', '--workers', '0', ...args], options);
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const closed = once(child, 'close');
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), closed]);
  if (typeof line !== 'string') throw new Error(stderr);
  const stop = async (signal: NodeJS.Signals) => {
    child.kill(signal);
    return { code: (await closed)[0], stderr };
  };
  return { ...clientOf(JSON.parse(line).url), stop };
}

// Windows cannot send a process a signal that it could handle.
it.skipIf(process.platform === 'win32')(
  'indexes, serves and stops cleanly; then serves the store as it is, with tokens',
  async () => {
    const tokenFile = Buffer.from(`\ufeffZoë:read:${READER.secret}\r\n`, 'utf16le');
    const [folder, cwd] = [project(), tempFolder({ 'tokens.txt': tokenFile })];
    const first = await serving([folder, '--map', `P:\\=${folder}`, '--max-depth', '3'], { cwd });
    expect((await first.query(STATUS)).references.nodes).toEqual([{ status: 'OK' }]);
    expect((await first.post('{ a { b { c { d } } } }')).code).toBe('QUERY_TOO_DEEP');
    expect((await first.query('{ duplicates { totalCount } }')).duplicates.totalCount).toBe(0);
    expect(await first.stop('SIGINT')).toEqual({
      code: 0,
      stderr: expect.stringMatching(
        /1 scene read[^]*"lane":"quick"[^]*"lane":"disk"[^]*"msg":"stopped"/,
      ),
    });

    const env = { SCENETRACE_TOKENS: `pipeline:write:${WRITER.secret}` };
    const second = await serving(['--token-file', 'tokens.txt', '--allow-writes'], { cwd, env });
    expect((await second.post(STATUS)).status).toBe(401);
    expect(await second.query(STATUS, {}, bearer(READER))).toEqual({
      references: { nodes: [{ status: 'OK' }] },
      caller: { name: 'Zoë', canWrite: false },
    });
    expect((await second.query(STATUS, {}, bearer(WRITER))).caller.canWrite).toBe(true);
    expect((await second.stop('SIGTERM')).code).toBe(0);
  },
);

it.each(['SIGHUP', 'SIGBREAK'] as const)('stops at %s, as Windows sends it', (name) => {
  const on = vi.spyOn(process, 'on').mockReturnThis();
  const { signal } = stopSignal();
  const listener = on.mock.calls.find(([event]) => event === name)?.[1];
  on.mockRestore();
  listener?.();
  expect(signal.aborted).toBe(true);
});

it('names a busy port before it indexes', async () => {
  const taken = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void taken.close());
  await once(taken, 'listening');
  const [cwd, port] = [tempFolder(), String((taken.address() as any).port)];
  const { code, stderr } = await runCli(['serve', project(), '--port', port], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining(`${port}: the port is in use`)]);
  expect(existsSync(`${cwd}/.scenetrace`)).toBe(false);
});

it.each([
  [['--token-file', 'empty.txt'], 'holds no token'],
  [['absent'], 'does not exist'],
  [[], 'There is no store'],
])('does not start with %j', async (args, cause) => {
  const cwd = tempFolder({ 'empty.txt': '# none yet' });
  const { code, stderr } = await runCli(['serve', '--port', '0', ...args], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
});
