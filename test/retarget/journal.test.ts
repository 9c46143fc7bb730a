import { expect, it } from 'vitest';
import { StoreUnavailableError } from '../../src/errors.ts';
import { Retarget } from '../../src/graph/model/retargets.ts';
import { put } from '../../src/graph/query/change.ts';
import { executeLocally } from '../../src/resolvers/execute.ts';
import { Guards } from '../../src/retarget/guards/write-access.ts';
import { CheckedOutRefusal } from '../../src/retarget/types.ts';
import { indexedLibrary, type Library } from '../support/library.ts';
import { describeStores } from '../support/stores.ts';
import { as, codeOf, uses } from '../support/users.ts';
import { apply, checkOut, plan, planMove, prefix, snapshot, undo } from './helpers.ts';
import { fullDiskAtRename, intercepted } from './interception.ts';

const scene = uses('P:\\maps\\wood.jpg');
const FILES = { 'a.max': scene, 'b.max': scene, 'c.max': scene, 'maps/wood.jpg': 'wood' };
const RULE = prefix('P:\\maps', 'P:\\new');
const LAST = 'mutation { undoRetarget: undoLastRetarget { id state } }';

const change = async (library: Library, name: string) =>
  apply(library, await plan(library, RULE, { scenes: [name] }));

describeStores('the journal', (engine) => {
  it('says that a move which changed nothing failed, and lets it be tried again', async () => {
    const library = await indexedLibrary(engine, FILES);
    const before = snapshot(library.folder);
    const move = await planMove(library, 'wood.jpg', 'oak.jpg');
    const failed = await intercepted(library, fullDiskAtRename(2), () => apply(library, move));
    expect([failed.state, snapshot(library.folder)]).toEqual(['FAILED', before]);
    const { retargets } = await library.query('{ retargets { nodes { state } } }');
    expect(retargets.nodes).toEqual([{ state: 'FAILED' }]);

    expect(await undo(library, move)).toEqual(failed);
    expect((await apply(library, move)).state).toBe('APPLIED');
  });

  it('says so too where all was refused, but not where nothing was to do', async () => {
    const library = await indexedLibrary(engine, FILES);
    const planned = await plan(library, RULE, { scenes: ['a.max'] });
    await checkOut(library, 'a.max', 'other');
    expect((await apply(library, planned)).state).toBe('FAILED');
    expect((await change(library, 'a.max')).state).toBe('FAILED');
    expect((await apply(library, await plan(library, prefix('Y:\\', 'Z:\\')))).state).toBe(
      'APPLIED',
    );
  });

  it('takes the start of an id, and lists the ids where it is ambiguous', async () => {
    const library = await indexedLibrary(engine, FILES);
    const { id } = await plan(library, RULE);
    const twin = `${id.slice(0, 6)}${id[6] === '0' ? '1' : '0'}${id.slice(7)}`;
    const [row] = await library.store.find(Retarget);
    await library.store.write([put(Retarget, [{ ...row!, id: twin }])]);

    const [unclear, start] = [id.slice(0, 6), id.slice(0, 7).toUpperCase()];
    for (const field of ['{ retarget', 'mutation { applyRetarget', 'mutation { undoRetarget']) {
      const response = await library.execute(`${field}(id: "${unclear}") { id } }`);
      expect(codeOf(response)).toBe('AMBIGUOUS_ID');
      expect(response.errors[0].message).toContain([id, twin].sort().join(', '));
    }
    await expect(apply(library, { id: '' })).rejects.toThrow(/NOT_FOUND/);
    expect(await library.query(`{ retarget(id: "${start}") { id } }`)).toEqual({
      retarget: { id },
    });
    expect(await apply(library, { id: start })).toMatchObject({ id, state: 'APPLIED' });
    expect(await undo(library, { id: start })).toMatchObject({ id, state: 'UNDONE' });
  });

  it("undoes the caller's own last change that is on disk, one at a time", async () => {
    const library = await indexedLibrary(engine, FILES);
    const mine = [await change(library, 'a.max'), await change(library, 'b.max')];
    const { id } = await plan(library, RULE);
    const refused = await plan(library, RULE);
    await as('ann', library)(`mutation { applyRetarget(id: "${id}") { id } }`);
    expect((await apply(library, refused)).state).toBe('FAILED');

    for (const { id } of mine.toReversed())
      expect((await as('TESTER', library)(LAST)).data.undoRetarget).toEqual({
        id,
        state: 'UNDONE',
      });
    expect(codeOf(await library.execute(LAST))).toBe('NOT_FOUND');
    expect(codeOf(await as(null, library)(LAST))).toBe('USER_REQUIRED');
  });

  it('only finishes the last undo when that was cut short', async () => {
    const library = await indexedLibrary(engine, FILES);
    await change(library, 'a.max');
    const between = snapshot(library.folder);
    const { id } = await change(library, 'b.max');
    let stores = 0;
    const loseStore = (step: string) => {
      // After it has begun, and has recorded the intent and the result.
      if (step === 'store' && ++stores > 3) throw new StoreUnavailableError('The store is away.');
    };
    await expect(intercepted(library, loseStore, () => library.query(LAST))).rejects.toThrow();
    expect((await library.query(LAST)).undoRetarget).toEqual({ id, state: 'UNDONE' });
    expect(snapshot(library.folder)).toEqual(between);
  });

  it("has the given name where no token proves one, so one's own check-out is no obstacle", async () => {
    const library = await indexedLibrary(engine, FILES);
    const open = { name: 'server', nameIsOpen: true, writeRefusal: null };
    const anna = async (field: string, args: string) => {
      const source = `mutation { it: ${field}(${args}, user: "anna") { id state refusal plannedBy appliedBy undoneBy } }`;
      expect(codeOf(await library.execute(source))).toBe('WRONG_USER');
      return (await executeLocally<any>(library, open, source)).data.it;
    };
    await checkOut(library, 'a.max', 'Anna');
    const { id } = await anna('planRetarget', 'input: { rule: { stripPath: true } }');
    expect((await anna('applyRetarget', `id: "${id}"`)).state).toBe('APPLIED');
    expect(await anna('undoLastRetarget', '')).toMatchObject({
      state: 'UNDONE',
      plannedBy: 'anna',
      appliedBy: 'anna',
      undoneBy: 'anna',
    });
    const planned = { refusal: null, plannedBy: 'anna' };
    expect(await anna('planMove', 'input: { from: "a.max", to: "z.max" }')).toMatchObject(planned);
    expect(await anna('planCollect', 'input: { scene: "a.max", to: "P:/out" }')).toMatchObject(
      planned,
    );

    const guards = new Guards(library.store, [], 'bob', true);
    await expect(guards.writable(`${library.folder}/a.max`)).rejects.toThrow(CheckedOutRefusal);
  });
});
