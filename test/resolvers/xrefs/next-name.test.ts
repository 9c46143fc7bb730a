import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { nextNumberedName } from '../../../src/analysis/files/xref-names.ts';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { writeFiles } from '../../support/temp.ts';
import { codeOf } from '../../support/users.ts';

const TAKEN = [
  'RefxTest-001',
  'RefxTest-002',
  'RefxTest-003_Test',
  'Test-01',
  'Test-02',
  'kk',
  'kk4',
  'kk_XRef-01',
];
const EXAMPLES = {
  'RefxTest-001': 'RefxTest-003',
  'RefxTest-003_Test': 'RefxTest-003_Test001',
  kk: 'kk005',
  'Test-01': 'Test-003',
  ppp: 'ppp001',
};
const NEXT =
  'query ($base: String!, $folder: String!) { next: nextXRefName(base: $base, folder: $folder) { name path } }';

it('counts past three digits, and past what a float holds', () => {
  expect(nextNumberedName('a', ['A999'])).toBe('a1000');
  expect(nextNumberedName('a', ['a9007199254740993'])).toBe('a9007199254740994');
});

describeStores('the next xref name', (engine) => {
  it('follows the rule among the scenes of one folder', async () => {
    const scenes = Object.fromEntries(TAKEN.map((name) => [`x/${name}.max`, buildScene()]));
    const library = await indexedLibrary(engine, {
      ...scenes,
      'x/kk9.png': '',
      'x/sub/kk8.max': buildScene(),
    });
    for (const [base, name] of Object.entries(EXAMPLES)) {
      expect((await library.query(NEXT, { base, folder: 'P:\\X' })).next).toEqual({
        name,
        path: `${library.folder}/x/${name}.max`,
      });
    }
  });

  it('passes files that are not indexed yet, and missing ones that a scene names', async () => {
    const library = await indexedLibrary(engine, { 'a.max': buildScene({ xrefs: ['gone7.max'] }) });
    writeFiles(library.folder, { 'NEW3.MAX': '' });
    const next = async (base: string) =>
      (await library.query(NEXT, { base, folder: library.folder })).next.path;
    expect(await next('gone')).toBe(`${library.folder}/gone008.max`);
    expect(await next('new1.maxc')).toBe(`${library.folder}/new004.maxc`);
    expect(codeOf(await library.execute(NEXT, { base: 'a', folder: `${library.folder}/..` }))).toBe(
      'NOT_INDEXED',
    );
    expect(codeOf(await library.execute(NEXT, { base: '../a', folder: library.folder }))).toBe(
      'BAD_USER_INPUT',
    );
  });
});
