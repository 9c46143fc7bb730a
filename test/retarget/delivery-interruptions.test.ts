import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';

import { expect, it, onTestFinished } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { childScript } from '../support/child-script.ts';
import { indexedLibrary } from '../support/library.ts';
import { LISTS, planDelivery, unzip } from './deliveries.ts';
import type { Job } from './halting-child.ts';
import { apply, snapshot, sqlite, undo } from './helpers.ts';
import { intercepted } from './interception.ts';

// Without a project the indexer looks for one in the busy temporary folder, and the steps vary.
const FILES = { 'a.max': buildScene({}), 'p.mxp': '[Directories]\n' };

async function prepare(to: string) {
  const library = await indexedLibrary(sqlite, FILES);
  const before = snapshot(library.folder);
  const plan = await planDelivery(library, ['a.max'], `P:\\out\\${to}`);
  return { library, before, plan, path: `${library.folder}/out/${to}` };
}

async function stepsOf(to: string): Promise<string[]> {
  const { library, plan } = await prepare(to);
  const steps: string[] = [];
  await intercepted(
    library,
    (step) => void steps.push(step),
    () => apply(library, plan),
  );
  return steps;
}

const namesIn = (path: string) => fs.readdirSync(path.endsWith('.zip') ? unzip(path).folder : path);

it.each(['v1.zip', 'v1'])('finishes %s after a kill at any step', async (to) => {
  const cases = [];
  for (const haltAt of (await stepsOf(to)).keys()) cases.push({ ...(await prepare(to)), haltAt });
  const jobs = cases.map(({ library: { folder, store }, plan, haltAt }): Job => {
    return { folder, location: store.location, id: plan.id, action: 'apply', haltAt };
  });
  const script = childScript(new URL('halting-child.ts', import.meta.url));
  const child = spawn(process.execPath, [script, JSON.stringify(jobs)]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const closed = once(child, 'close');
  expect(String(await Promise.race([once(child.stdout, 'data'), closed]))).toBe('halted');
  child.kill('SIGKILL');
  await closed;

  for (const { library, before, plan, path } of cases) {
    if (to.endsWith('.zip') && fs.existsSync(path)) expect(namesIn(path)).toHaveLength(3);
    expect((await apply(library, plan)).state).toBe('APPLIED');
    expect(namesIn(path)).toEqual(['a.max', ...LISTS]);
    expect((await undo(library, plan)).state).toBe('UNDONE');
    expect(snapshot(library.folder)).toEqual(before);
  }
});

it.each([
  ['v1.zip', 1],
  ['v1', 3],
])(
  'leaves nothing of %s when its last file cannot be placed, and tries again',
  async (to, last) => {
    const { library, before, plan, path } = await prepare(to);
    let links = 0;
    const fullDisk = (step: string) => {
      if (step === 'link') links++;
      if (links !== last || !['link', 'rename'].includes(step)) return;
      if (step === 'rename') links++;
      throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: step });
    };
    expect((await intercepted(library, fullDisk, () => apply(library, plan))).state).toBe('FAILED');
    expect(snapshot(library.folder)).toEqual(before);
    expect((await apply(library, plan)).state).toBe('APPLIED');
    expect(namesIn(path)).toEqual(['a.max', ...LISTS]);
  },
);
