import { renameSync, rmSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { openStore } from '../../../src/graph/store/open.ts';
import { WRITES_OFF } from '../../../src/resolvers/core/context.ts';
import { executeLocally } from '../../../src/resolvers/execute.ts';
import { indexedLibrary, libraryOn, type Library } from '../../support/library.ts';
import { bearer, testServer, WRITER } from '../../support/server.ts';
import { describeStores } from '../../support/stores.ts';
import { writeFiles } from '../../support/temp.ts';
import { as, codeOf, uses } from '../../support/users.ts';

const OUT = 'mutation { checkOut(path: "a.max", comment: "lights") { user } }';
const IN = 'mutation { checkIn(path: "a.max", comment: "done") { refreshed note } }';
const UNDO = 'mutation { undoCheckOut(path: "a.max") { event } }';
const FORCE = 'mutation { undoCheckOut(path: "a.max", force: true) { event } }';

async function events(library: Library) {
  const { history } = await library.query(
    '{ history(path: "a.max") { nodes { event user holder comment } } }',
  );
  return history.nodes.map((entry: any) => Object.values(entry).filter(Boolean).join(' '));
}

describeStores('check-outs', (engine) => {
  it('shows who has a file, keeps others off, and indexes it at the check-in', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    const [ann, bob] = [as('ann', library), as('bob', library)];
    await ann(OUT);
    expect(
      await library.query(
        '{ file(path: "a.max") { checkOut { user comment } } ann: checkOuts(user: "ANN") { totalCount } bob: checkOuts(user: "bob") { totalCount } }',
      ),
    ).toEqual({
      file: { checkOut: { user: 'ann', comment: 'lights' } },
      ann: { totalCount: 1 },
      bob: { totalCount: 0 },
    });
    for (const request of [OUT, IN, UNDO]) {
      expect((await bob(request)).errors).toMatchObject([
        { message: expect.stringContaining('by ann'), extensions: { code: 'CHECKED_OUT' } },
      ]);
    }
    writeFiles(library.folder, { 'a.max': uses('wood.jpg') });
    expect((await as('Ann', library)(IN)).data.checkIn).toEqual({ refreshed: true, note: null });
    expect(await library.impact('wood.jpg')).toEqual(['1 a.max']);
    expect(codeOf(await ann(IN))).toBe('NOT_CHECKED_OUT');
    expect(await events(library)).toEqual([
      'DEPENDENCIES_CHANGED',
      'CHECKED_IN Ann done',
      'CHECKED_OUT ann lights',
    ]);
  });

  it("records an undo, and the breaking of another's lock", async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    for (const request of [OUT, UNDO, OUT]) await as('ann', library)(request);
    await as('bob', library)(FORCE);
    expect(await events(library)).toEqual([
      'CHECK_OUT_BROKEN bob ann',
      'CHECKED_OUT ann lights',
      'CHECK_OUT_UNDONE ann',
      'CHECKED_OUT ann lights',
    ]);
  });

  it('lets exactly one of two simultaneous requests win, over two connections', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    const other = libraryOn(await openStore(library.store.location), library.folder);
    onTestFinished(() => other.close());
    const both = (request: string) =>
      Promise.all([as('ann', library)(request), as('bob', other)(request)]);
    for (let round = 0; round < 5; round++) {
      const taken = await both(OUT);
      expect(taken.map(codeOf).sort()).toEqual(['CHECKED_OUT', undefined]);
      const winner = taken.find(({ errors }) => !errors).data.checkOut.user;
      expect((await other.query('{ checkOuts { nodes { user } } }')).checkOuts.nodes).toEqual([
        { user: winner },
      ]);
      expect((await both(FORCE)).map(codeOf).sort()).toEqual(['NOT_CHECKED_OUT', undefined]);
    }
    expect(await events(library)).toHaveLength(10);
  });

  it('needs a name, a known file, a comment and the right to write', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    const named = 'mutation { checkOut(path: "a.max", user: "eve") { user } }';
    expect(codeOf(await as(null, library)(OUT))).toBe('USER_REQUIRED');
    expect(codeOf(await as('ann', library)(named))).toBe('WRONG_USER');
    expect(codeOf(await as('ann', library)(OUT.replace('a.max', 'b.max')))).toBe('UNKNOWN_FILE');
    expect((await as(null, library)(named)).data.checkOut.user).toBe('eve');
    expect(codeOf(await as('eve', library)(IN.replace('done', ' ')))).toBe('BAD_USER_INPUT');
    for (const request of [OUT, IN, FORCE]) {
      expect(
        codeOf(await executeLocally(library, { name: 'eve', writeRefusal: WRITES_OFF }, request)),
      ).toBe('WRITES_DISABLED');
    }
  });

  it('tells two people apart on a server without tokens, and holds a token to its name', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    const by = (user: string, request: string) =>
      request.replace('path:', `user: "${user}", path:`);
    const open = await testServer(library, { allowWrites: true });
    expect((await open.query(by('ann', OUT))).checkOut.user).toBe('ann');
    for (const request of [by('bob', OUT), by('bob', IN), IN])
      expect((await open.post(request)).code).toBe('CHECKED_OUT');

    const guarded = await testServer(library, { allowWrites: true, tokens: [WRITER] });
    expect((await guarded.post(by('ann', IN), {}, bearer(WRITER))).code).toBe('WRONG_USER');
    await open.query(by('bob', FORCE));
    expect(await events(library)).toEqual(['CHECK_OUT_BROKEN bob ann', 'CHECKED_OUT ann lights']);
  });

  it('outlasts the file, and can still be undone', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses(), 'other.txt': '' });
    await library.query(OUT);
    rmSync(`${library.folder}/a.max`);
    await library.index();
    expect(
      (await library.query('{ checkOuts { nodes { file { id } } } }')).checkOuts.nodes,
    ).toEqual([{ file: null }]);
    expect(await library.query(UNDO)).toEqual({ undoCheckOut: { event: 'CHECK_OUT_UNDONE' } });
  });

  it('checks in from a machine that cannot reach the folder, and leaves the graph alone', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    await library.query(OUT);
    renameSync(library.folder, `${library.folder}-away`);
    onTestFinished(() => renameSync(`${library.folder}-away`, library.folder));
    expect((await library.query(IN)).checkIn).toEqual({
      refreshed: false,
      note: expect.stringContaining('cannot be reached'),
    });
    expect(
      await library.query('{ summary { caveats { code } } checkOuts { totalCount } }'),
    ).toEqual({ summary: { caveats: [] }, checkOuts: { totalCount: 0 } });
  });
});
