import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { expectCount, type Change } from '../../../src/graph/query/change.ts';
import { File } from '../../../src/graph/model/files.ts';
import { Folder } from '../../../src/graph/model/folders.ts';
import { Reference } from '../../../src/graph/model/references.ts';
import type { GraphStore } from '../../../src/graph/store/store.ts';
import { Indexer } from '../../../src/ingest/pipeline/indexer.ts';
import { spawnCli } from '../../support/cli.ts';
import { indexedLibrary, libraryOn } from '../../support/library.ts';
import { describeStores, testStore } from '../../support/stores.ts';
import { tempFolder, writeFiles, type Files } from '../../support/temp.ts';

const ANSWERS = `{
  files { nodes { name exists impact { totalCount } } }
  references { nodes { storedPath status target { name } } }
  summary { caveats { code } }
}`;

/** The store of a process that dies just before its write number `fatal`. */
function dyingAt(store: GraphStore, fatal: number): GraphStore {
  let writes = 0;
  const write = async (changes: Change[]) => {
    if (++writes >= fatal) throw new Error('killed');
    return store.write(changes);
  };
  return new Proxy(store, {
    get: (target: any, name) =>
      name === 'write' ? write : (target[name].bind?.(target) ?? target[name]),
  });
}

describeStores('an index that is cut short', (engine) => {
  it('is completed by the next run, at whichever write it stopped', async () => {
    const results = [];
    for (let fatal = 1, finished = false; !finished; fatal++) {
      const library = await indexedLibrary(engine, {
        'a.max': buildScene({ bitmaps: ['P:\\late.txt'], xrefs: ['old/b.max'] }),
        'old/b.max': buildScene({ bitmaps: ['orphan.txt'] }),
        'c.max': buildScene({ bitmaps: ['before.txt'] }),
      });
      rmSync(`${library.folder}/old`, { recursive: true });
      writeFiles(library.folder, { 'late.txt': '', 'c.max': buildScene({ xrefs: ['a.max'] }) });
      const run = new Indexer(dyingAt(library.store, fatal), { workers: 0 }).index(library.folder);
      finished = await run.then(
        () => true,
        () => false,
      );
      await library.index();
      results.push(await library.query(ANSWERS));
    }
    expect(results.length).toBeGreaterThan(4);
    for (const result of results) expect(result).toEqual(results.at(-1));
    expect(results[0].files.nodes.map(({ name }: any) => name)).toEqual([
      'a.max',
      'c.max',
      'late.txt',
      'b.max',
    ]);
  });

  it('survives a real kill, with no half-written scene', async () => {
    const scene = buildScene({ bitmaps: ['a.txt', 'b.txt', 'c.txt'] });
    const files: Files = Object.fromEntries(
      Array.from({ length: 1500 }, (_, n) => [`${n}.max`, scene]),
    );
    const folder = tempFolder(files);
    const killed = async (triesLeft: number): Promise<{ store: GraphStore; read: number }> => {
      const store = await testStore(engine);
      const child = spawnCli(['index', folder, '--store', store.location, '--workers', '1']);
      const exit = once(child, 'exit');
      while (child.exitCode === null && (await store.count(Reference)) === 0) await sleep(10);
      child.kill('SIGKILL');
      await exit;

      // A write waits for whatever the dead process had begun to commit.
      await store.write([expectCount(Folder, {}, 1)]);
      const read = await store.count(File, { readState: 'COMPLETE' });
      // On a busy machine the kill can come after the last scene, which tests nothing.
      return read === 1500 && triesLeft > 0 ? killed(triesLeft - 1) : { store, read };
    };

    const { store, read } = await killed(4);
    const library = libraryOn(store, folder);
    expect(read).toBeLessThan(1500);
    expect(await store.count(Reference)).toBe(3 * read);
    const { summary } = await library.query('{ summary { caveats { code } } }');
    expect(summary.caveats).toEqual([{ code: 'INDEX_UNFINISHED' }, { code: 'PENDING_SCENES' }]);
    await library.index();
    expect(await store.count(Reference)).toBe(4500);
    expect(await store.count(File, { pending: { present: true } })).toBe(0);
  });
});
