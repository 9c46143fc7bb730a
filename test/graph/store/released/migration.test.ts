import { existsSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { SearchedDirectory } from '../../../../src/graph/model/folders.ts';
import { openStore } from '../../../../src/graph/store/open.ts';
import { caveatsIn, each, statusesIn, verdictsIn } from '../../../support/answers.ts';
import { libraryOn } from '../../../support/library.ts';
import { describeStores } from '../../../support/stores.ts';
import { writeFiles } from '../../../support/temp.ts';
import { restore } from './restore.ts';

const PLAN = 'id kind state plannedBy appliedAt changes { nodes { from to outcome } }';
const plansIn = ({ retargets, plans }: any) => [...retargets.nodes, ...plans.nodes];

const RECORDS = `{
  retargets { nodes { ${PLAN} } }
  plans: retargets(state: PLANNED) { nodes { ${PLAN} } }
  checkOuts { nodes { path user comment since } }
  ${['retargeted', 'moved', 'planned', 'edited', 'old']
    .map(
      (name) => `${name}: history(path: "${name}.max") {
        firstIndexedAt nodes { event at user changes { nodes { kind from to } } }
      }`,
    )
    .join('\n')}
}`;

describeStores('a store of format 1', (engine) => {
  async function migrated() {
    const { root, folder, location } = await restore(engine, 1);
    const library = libraryOn(await openStore(location), folder);
    onTestFinished(() => library.close());
    return { ...library, root };
  }

  it('keeps its journal, check-outs and history, also through the next index', async () => {
    const { query, index, folder } = await migrated();
    const records = await query(RECORDS);
    const journal = plansIn(records).map(({ kind, state, plannedBy, changes }: any) =>
      [kind, state, plannedBy, ...Object.values(changes.nodes[0])].join(' '),
    );
    expect(journal.sort()).toEqual([
      'MOVE APPLIED anna P:\\maps\\stone.txt P:\\lib\\stone.txt DONE',
      'RETARGET APPLIED anna D:\\old\\maps\\wood.txt P:\\maps\\wood.txt DONE',
      'RETARGET PLANNED anna E:\\old\\maps\\wood.txt P:\\maps\\wood.txt PENDING',
    ]);
    expect(records.checkOuts.nodes).toMatchObject([
      { path: `${folder}/edited.max`, user: 'anna', comment: 'lighting' },
    ]);
    expect(records.edited.nodes.map(({ event }: any) => event)).toEqual([
      'DEPENDENCIES_CHANGED',
      'CHECKED_OUT',
    ]);
    await index();
    expect(await query(RECORDS)).toEqual(records);
  });

  it('is sure of nothing until the next index has read every scene again', async () => {
    const library = await migrated();
    expect(await caveatsIn(library)).toContain('INDEX_OUTDATED');
    expect(Object.values(await verdictsIn(library))).not.toContain('NOT_USED');

    expect(await library.index()).toMatchObject({ added: 0, changed: 0, scenesRead: 6 });
    expect(await caveatsIn(library)).toEqual([]);
    expect(await verdictsIn(library)).toMatchObject({
      ...each('USED', 'maps/look.txt', 'maps/inline.txt', 'maps/zstd.txt'),
      'maps/spare.txt': 'NOT_USED',
    });
    expect(await statusesIn(library)).toMatchObject({ 'P:\\renders\\beauty.png': 'OUTPUT' });
    expect(await library.index()).toMatchObject({ scenesRead: 0, scenesResolved: 0 });
  });

  it('has the contents of its scenes before they are read again', async () => {
    const { query } = await migrated();
    const { objects, scenesWith } = await query(`{
      objects(name: "Proxy") { nodes { scene { name } sceneClass { scenes { totalCount } } } }
      scenesWith(object: "Prox?") { totalCount }
    }`);
    expect(objects.nodes).toEqual([
      { scene: { name: 'edited.max' }, sceneClass: { scenes: { totalCount: 5 } } },
    ]);
    expect(scenesWith.totalCount).toBe(1);
  });

  it('still watches the directories outside the folder', async () => {
    const { store, index, root } = await migrated();
    const watched = async () =>
      (await store.find(SearchedDirectory, { where: { path: `${root}/outside` } })).map(
        ({ entries }) => entries,
      );
    expect(await watched()).toEqual([['sky.txt']]);
    writeFiles(root, { 'outside/sun.txt': '' });
    await index();
    expect(await watched()).toEqual([['sky.txt', 'sun.txt']]);
  });

  it.each([false, true])('undoes and applies its plans (indexed since: %s)', async (isIndexed) => {
    const library = await migrated();
    const { query, folder } = library;
    if (isIndexed) await library.index();
    for (const { id, state } of plansIn(await query(RECORDS))) {
      const [field, after] = state === 'PLANNED' ? ['apply', 'APPLIED'] : ['undo', 'UNDONE'];
      const { done } = await query(`mutation { done: ${field}Retarget(id: "${id}") { state } }`);
      expect(done.state).toBe(after);
    }
    const statuses = await statusesIn(library);
    expect(statuses).toMatchObject({
      'D:\\old\\maps\\wood.txt': 'FOUND_ELSEWHERE',
      'P:\\maps\\stone.txt': 'OK',
    });
    expect(statuses).not.toHaveProperty(['E:\\old\\maps\\wood.txt']);
    expect(readFileSync(`${folder}/maps/stone.txt`, 'utf8')).toBe('stone');
    expect(existsSync(`${folder}/lib`)).toBe(false);
  });
});
