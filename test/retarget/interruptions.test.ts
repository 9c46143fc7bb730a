import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { StoreUnavailableError } from '../../src/errors.ts';
import { lockOf, withLock } from '../../src/retarget/disk/lock.ts';
import { SILENCE_MS } from '../../src/retarget/disk/owner.ts';
import { recoverRetargets } from '../../src/retarget/index.ts';
import { childScript } from '../support/child-script.ts';
import { indexedLibrary, libraryOn, type Library } from '../support/library.ts';
import { describeStores, testStore } from '../support/stores.ts';
import { tempFolder, writeFiles } from '../support/temp.ts';
import type { Job } from './halting-child.ts';
import {
  apply,
  inGraph,
  outcomes,
  plan,
  planMove,
  prefix,
  snapshot,
  sqlite,
  storedPaths,
  undo,
} from './helpers.ts';
import { intercepted, withoutHardLinks, type Interceptor } from './interception.ts';

const RULE = prefix('P:\\maps', 'P:\\new');
const FILES = {
  'a.max': buildScene({ bitmaps: ['P:\\maps\\wood.jpg'] }),
  'maps/wood.jpg': 'wood',
  // Else the indexer looks for one in the busy temporary folder, and the number of steps varies.
  'p.mxp': '[Directories]\n',
};
const PLANS = {
  retarget: (library: Library) => plan(library, RULE),
  move: (library: Library) => planMove(library, 'wood.jpg', 'P:\\new\\oak.jpg'),
  folder: (library: Library) => planMove(library, 'P:\\maps', 'P:\\new'),
  'folder without hard links': (library: Library) => planMove(library, 'P:\\maps', 'P:\\new'),
};

type Kind = keyof typeof PLANS;

type Action = Job['action'];

const KINDS = ['retarget', 'move'] as const;
const ACTIONS = ['apply', 'undo'] as const;

async function prepare(kind: Kind, engine = sqlite) {
  const library = await indexedLibrary(engine, FILES);
  if (kind === 'folder' && process.platform !== 'win32')
    fs.symlinkSync('../p.mxp', `${library.folder}/maps/link`);
  const planned = await PLANS[kind](library);
  const run = (action: Action) => (action === 'apply' ? apply : undo)(library, planned);
  const job = {
    ...{ folder: library.folder, location: library.store.location, id: planned.id },
    hasNoLinks: kind === 'folder without hard links',
  };
  return { library, job, run };
}

interface Rehearsal {
  steps: string[];
  before: Record<string, string>;
  after: Record<string, string>;
  state: string;
  graph: string[];
}

/** An undisturbed apply and undo: their steps, and the files and the graph before and after. */
async function rehearse(kind: Kind) {
  const { library, job, run } = await prepare(kind);
  const watch = async (action: Action): Promise<Rehearsal> => {
    const steps: string[] = [];
    const before = snapshot(library.folder);
    const { state } = await intercepted(
      library,
      (step) => (steps.push(step), job.hasNoLinks ? withoutHardLinks(step) : undefined),
      () => run(action),
    );
    const graph = await inGraph(library, 'a.max');
    return { steps, before, after: snapshot(library.folder), state, graph };
  };
  const both = { apply: await watch('apply'), undo: await watch('undo') };
  expect(both.undo.after).toEqual(both.apply.before);
  return { ...both, longest: Math.max(both.apply.steps.length, both.undo.steps.length) };
}

function expectWhole({ folder }: Library, kind: Kind, { before, after }: Rehearsal) {
  expect([before['a.max'], after['a.max']]).toContain(snapshot(folder)['a.max']);
  if (kind === 'retarget') return;
  if (kind === 'folder without hard links') {
    const now = snapshot(folder);
    const wood = before['maps/wood.jpg'] ?? after['maps/wood.jpg'];
    return expect([now['maps/wood.jpg'], now['new/wood.jpg']].filter(Boolean)).toEqual([wood]);
  }
  const texture = storedPaths(`${folder}/a.max`)[0]!.replace('P:', folder).replaceAll('\\', '/');
  expect(fs.readFileSync(texture, 'utf8')).toBe('wood');
}

async function expectFinished(library: Library, result: any, { after, state, graph }: Rehearsal) {
  expect(result).toMatchObject({ state, unfinished: false });
  expect(snapshot(library.folder)).toEqual(after);
  expect(await inGraph(library, 'a.max')).toEqual(graph);
}

/** Gives the function that kills it. */
async function haltedChild(jobs: Job[]) {
  const child = spawn(
    process.execPath,
    [childScript(new URL('halting-child.ts', import.meta.url)), JSON.stringify(jobs)],
    {
      stdio: ['pipe', 'pipe', 'inherit'],
    },
  );
  const closed = once(child, 'close');
  const kill = async () => void (child.kill('SIGKILL'), await closed);
  onTestFinished(kill);
  expect(String(await Promise.race([once(child.stdout, 'data'), closed]))).toBe('halted');
  return kill;
}

function failing(
  at: number,
  kinds: (step: string) => boolean,
  error: Error,
  lasting: boolean,
): Interceptor {
  let count = 0;
  return (step) => {
    const number = count++;
    if (kinds(step) && (lasting ? number >= at : number === at)) throw error;
  };
}

// A library serves for step N of the apply and then of the undo, and one child for all libraries.
it('is killed at each step of an apply and an undo, and finished by the next run', async () => {
  const cases = [];
  for (const kind of Object.keys(PLANS) as Kind[]) {
    const rehearsals = await rehearse(kind);
    for (let haltAt = 0; haltAt < rehearsals.longest; haltAt++)
      cases.push({ ...(await prepare(kind)), kind, rehearsals, haltAt });
  }
  for (const action of ACTIONS) {
    const halted = cases.filter(
      ({ rehearsals, haltAt }) => haltAt < rehearsals[action].steps.length,
    );
    const kill = await haltedChild(halted.map(({ job, haltAt }) => ({ ...job, action, haltAt })));
    await kill();

    for (const { library, kind, rehearsals, haltAt } of halted) {
      const where = `${action} of a ${kind}, step ${haltAt}`;
      expectWhole(library, kind, rehearsals[action]);
      // Before the first step nothing was begun.
      expect(await recoverRetargets(library), where).toHaveLength(haltAt === 0 ? 0 : 1);
      if (haltAt > 0) expect(snapshot(library.folder), where).toEqual(rehearsals[action].after);
    }
    for (const { library, rehearsals, run } of cases)
      await expectFinished(library, await run(action), rehearsals[action]);
  }
}, 300_000);

it.each([...KINDS, 'folder'] as const)(
  'loses its store or finds the disk full at each step of a %s',
  async (kind) => {
    const rehearsals = await rehearse(kind);
    const away = new StoreUnavailableError('The store is away.');
    const full = Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'write' });
    for (let at = 0; at < rehearsals.longest; at++) {
      const { library, run } = await prepare(kind);
      for (const action of ACTIONS) {
        const rehearsal = rehearsals[action];
        const step = rehearsal.steps[at];
        const hindered = (hinder: Interceptor) => intercepted(library, hinder, () => run(action));
        if (step === 'store') {
          const lost = hindered(failing(at, (each) => each === 'store', away, true));
          await expect(lost).rejects.toThrow(/STORE_UNAVAILABLE/);
        } else if (step && !step.startsWith('rm')) {
          const result = await hindered(failing(at, () => true, full, false));
          // Only the flush of a folder comes after the change.
          if (result.state !== rehearsal.state) {
            expect(JSON.stringify(result.files)).toMatch(/"FAILED","reason":"[^"]*disk is full/);
            if (action === 'apply') expect(snapshot(library.folder)).toEqual(rehearsal.before);
          }
        }
        expectWhole(library, kind, rehearsal);
        await expectFinished(library, await run(action), rehearsal);
      }
    }
  },
);

describeStores('a kill ahead of the rename', (engine) => {
  it('is left alone while the process lives, and finished by the next apply after it', async () => {
    const { library, job } = await prepare('retarget', engine);
    const kill = await haltedChild([{ ...job, action: 'apply', haltAt: 'rename' }]);
    expect(await recoverRetargets(library)).toEqual([]);
    await kill();
    await apply(library, await plan(library, prefix('Z:\\', 'Y:\\')));
    expect(await inGraph(library, 'a.max')).toEqual(['FOUND_ELSEWHERE P:\\new\\wood.jpg']);
    expect(fs.readdirSync(library.folder)).toEqual(['a.max', 'maps', 'p.mxp']);
  });
});

describe('a save by 3ds Max just ahead of the rename', () => {
  it.each(KINDS)('is kept, and the %s is not made', async (kind) => {
    const { library, run } = await prepare(kind);
    const saved = buildScene({ bitmaps: ['P:\\maps\\wood.jpg'], objects: [{ name: 'New' }] });
    let done = false;
    const saveOnce = (step: string) => {
      if (done || step !== 'store' || !fs.existsSync(lockOf(`${library.folder}/a.max`))) return;
      writeFiles(library.folder, { 'a.max': saved });
      done = true;
    };
    expect(outcomes(await intercepted(library, saveOnce, () => run('apply')))).toEqual(['REFUSED']);
    expect(snapshot(library.folder)).toEqual(snapshot(tempFolder({ ...FILES, 'a.max': saved })));
  });
});

describe('the lock beside a scene', () => {
  it('keeps out a process with another store until its holder is killed', async () => {
    const { library, job } = await prepare('retarget');
    const other = libraryOn(await testStore(), library.folder);
    onTestFinished(() => other.indexer.close());
    const kill = await haltedChild([{ ...job, action: 'apply', haltAt: 'rename' }]);
    await other.index();
    expect((await other.query('{ files { totalCount } }')).files.totalCount).toBe(3);

    const planned = await plan(other, prefix('P:\\maps', 'Q:\\'));
    expect((await apply(other, planned)).changes).toMatchObject([
      { outcome: 'FAILED', reason: expect.stringMatching(/Another scenetrace process/) },
    ]);
    await kill();
    expect((await apply(other, planned)).state).toBe('APPLIED');
    expect(await recoverRetargets(library)).toMatchObject([{ state: 'FAILED' }]);
    expect(storedPaths(`${library.folder}/a.max`)).toEqual(['Q:\\wood.jpg']);
  });

  it("is another machine's until that falls silent, and then takes its copy away", async () => {
    const folder = tempFolder({ 'a.max': 'old' });
    const theirs = `${lockOf(`${folder}/A.MAX`)}/elsewhere-1-0`;
    writeFiles(theirs, { new: 'their copy' });
    let entered = false;
    const mine = withLock(`${folder}/a.max`, async () => {
      entered = true;
      expect(() => fs.renameSync(`${theirs}/new`, `${folder}/a.max`)).toThrow(/ENOENT/);
    });
    await new Promise((resolve) => setTimeout(resolve, 200));
    expect(entered).toBe(false);
    const long = new Date(Date.now() - 2 * SILENCE_MS);
    fs.utimesSync(theirs, long, long);
    await mine;
    expect(fs.readdirSync(folder)).toEqual(['a.max']);
  });
});

it.skipIf(process.platform === 'win32')(
  'survives a write that the system really cuts off',
  async () => {
    const scene = buildScene({ bitmaps: ['P:\\maps\\wood.jpg'], padding: 12 * 2 ** 20 });
    const library = await indexedLibrary(sqlite, { 'a.max': scene });
    const planned = await plan(library, RULE);
    const before = snapshot(library.folder);
    const command = [
      process.execPath,
      childScript(new URL('../../src/cli/main.ts', import.meta.url)),
      'apply',
      planned.id,
    ];
    // 4 or 8 MiB, as shells differ in their blocks: room for the store, and not for the copy.
    const limited = [
      '-c',
      'ulimit -f 8192 && exec "$@"',
      'sh',
      ...command,
      '--store',
      library.store.location,
    ];
    const { status, stdout } = spawnSync('sh', limited, { encoding: 'utf8' });
    expect([status, stdout]).toEqual([1, expect.stringMatching(/! failed: .*EFBIG/)]);
    expect(snapshot(library.folder)).toEqual(before);
    expect((await apply(library, planned)).state).toBe('APPLIED');
  },
);
