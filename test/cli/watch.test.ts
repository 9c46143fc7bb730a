import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { update } from '../../src/graph/query/change.ts';
import { Retarget } from '../../src/graph/model/retargets.ts';
import { openSqliteStore } from '../../src/graph/store/sqlite/open.ts';
import { plan, prefix } from '../retarget/helpers.ts';
import { runCli, spawnCli } from '../support/cli.ts';
import { indexedLibrary } from '../support/library.ts';
import { clientOf } from '../support/server.ts';
import { tempFolder, writeFiles } from '../support/temp.ts';
import { eventually, subscribe, uses } from '../support/watching.ts';

const sqlite = { name: 'sqlite', create: () => openSqliteStore(`${tempFolder()}/s.db`) } as const;

/** A library whose retarget was begun by a process that is gone. */
async function interrupted() {
  const library = await indexedLibrary(sqlite, {
    'a.max': uses('P:\\old\\x.png'),
    'new/x.png': '',
  });
  const { id } = await plan(library, prefix('P:\\old', 'P:\\new'));
  await library.store.write([update(Retarget, { id }, { activity: 'APPLY' })]);
  return { ...library, finished: `Finished the interrupted retarget ${id}: it is applied.` };
}

function started(args: string[], env?: Record<string, string>) {
  const child = spawnCli([...args, '--workers', '0'], { cwd: tempFolder(), env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (output.stdout += text));
  child.stderr.on('data', (text) => (output.stderr += text));
  const closed = once(child, 'close');
  // Windows cannot send a process a signal that it could handle.
  const stopsCleanly = async () => {
    if (process.platform === 'win32') return;
    child.kill('SIGTERM');
    expect((await closed)[0], output.stderr).toBe(0);
  };
  return { output, stopsCleanly };
}

it('index finishes an interrupted retarget, then prints what it sees change', async () => {
  const { folder, store, finished } = await interrupted();
  const { output, stopsCleanly } = started(
    ['index', folder, '--store', store.location, '--watch', '--settle', '0.02'],
    { SCENETRACE_POLL: 'true', SCENETRACE_POLL_INTERVAL: '0.1' },
  );
  await eventually(() => output.stderr).toContain('Watching');
  expect(output.stderr).toContain(finished);
  writeFiles(folder, { 'b.max': uses() });
  await eventually(() => output.stdout).toContain('1 file new, 0 changed, 0 gone; 1 scene read.');
  await stopsCleanly();
});

it('serve does too, and tells its subscribers', async () => {
  const { folder, store, finished } = await interrupted();
  const flags = '--port 0 --json --allow-writes --watch --settle 0.02 --cache-ttl 3600'.split(' ');
  const { output, stopsCleanly } = started(['serve', '--store', store.location, ...flags]);
  await eventually(() => output.stdout).toContain('\n');
  expect(output.stderr).toContain(finished);
  const { url } = JSON.parse(output.stdout);
  const ask = () =>
    clientOf(url).query(`{
      cached: resolvePath(scene: "a.max", storedPath: "y.png") { status }
      fresh: resolvePath(scene: "a.max", storedPath: "y.png", bypassCache: true) { status }
    }`);
  await ask();

  const { events } = await subscribe(url, 'subscription { graphChanged { added { totalCount } } }');
  writeFiles(folder, { 'y.png': '' });
  await eventually(events).toContainEqual({ added: { totalCount: 1 } });
  expect(await ask()).toEqual({ cached: { status: 'MISSING' }, fresh: { status: 'OK' } });
  await stopsCleanly();
});

it('does not wait for a folder that was never indexed', async () => {
  const { code, stderr } = await runCli(['index', 'absent', '--watch'], { cwd: tempFolder() });
  expect([code, stderr]).toEqual([2, expect.stringContaining('does not exist')]);
});
