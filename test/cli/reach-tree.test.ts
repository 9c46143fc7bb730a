import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { reachResult } from '../../src/cli/commands/dependencies/reach-result.ts';
import { askReach, type ReachOptions } from '../../src/cli/commands/dependencies/reach.ts';
import { Session } from '../../src/cli/session/session.ts';
import { tempFolder } from '../support/temp.ts';

type Side = 'users' | 'dependencies';

/** Indexes the files for a suite, and gives the lines of a tree without folders and details. */
function treesOf(files: Parameters<typeof tempFolder>[0]) {
  let folder: string;
  let session: Session;
  beforeAll(async () => {
    folder = tempFolder(files);
    session = new Session({ store: join(tempFolder({}), 'graph.db'), workers: 0 });
    await (await session.services({ create: true })).indexer.index(folder);
  });
  afterAll(() => session.close());
  return async (side: Side, path: string, options: ReachOptions = {}) =>
    reachResult(await askReach(await session.reader(), side, join(folder, path), options))
      .text()
      .filter((line) => !line.includes('·'))
      .map((line) => line.replace(/\S*[\\/]/, ''));
}

describe('a set that has a texture through an overlay, and by a longer way', () => {
  const tree = treesOf({
    'wood.txt': '',
    'blocking.max': buildScene({ bitmaps: ['wood.txt'] }),
    'crate.max': buildScene({ bitmaps: ['wood.txt'] }),
    'pier.max': buildScene({ xrefs: ['crate.max'] }),
    'set.max': buildScene({ xrefs: [{ path: 'blocking.max', overlay: true }, 'pier.max'] }),
    'shot.max': buildScene({ xrefs: ['set.max'] }),
  });

  it('has its users under the way by which they load it', async () => {
    expect(await tree('users', 'wood.txt')).toEqual([
      'wood.txt',
      '├─ blocking.max',
      '│  └─ set.max  [overlay, repeat]',
      '└─ crate.max',
      '   └─ pier.max',
      '      └─ set.max',
      '         └─ shot.max',
    ]);
  });

  it('shows the texture under both ways', async () => {
    expect(await tree('dependencies', 'set.max')).toEqual([
      'set.max',
      '├─ blocking.max  [overlay]',
      '│  └─ wood.txt',
      '└─ pier.max',
      '   └─ crate.max',
      '      └─ wood.txt  [repeat]',
    ]);
  });
});

describe('an answer of more than one page', () => {
  const many = Array.from({ length: 1001 }, (_, index) => `m${1000 + index}`);
  const tree = treesOf({
    'lib.ms': '',
    'a.ms': 'fileIn "lib.ms"',
    'z.ms': 'fileIn "lib.ms"\nfileIn "a.ms"',
    ...Object.fromEntries(many.map((name) => [`${name}.ms`, 'fileIn "lib.ms"\nfileIn "a.ms"'])),
    ...Object.fromEntries(
      Object.entries({ 'shot.max': ['b.max'], 'b.max': [] }).map(([path, xrefs]) => [
        path,
        buildScene({
          xrefs,
          assets: ['a', ...many, 'z'].map((name) => ({ type: 'Other', path: `${name}.ms` })),
        }),
      ]),
    ),
  });
  const count = (lines: string[], end: string) => lines.filter((line) => line.endsWith(end)).length;

  it('has the users that lie on another page', async () => {
    const lines = await tree('users', 'lib.ms');
    expect(lines).toContain('│  └─ z.ms  [repeat]');
    expect(count(lines, '.ms  [repeat]')).toBe(1002);
  });

  it('has the dependencies that lie on another page, of scenes and of scripts', async () => {
    const lines = await tree('dependencies', 'shot.max');
    expect(count(lines, ' z.ms  [repeat]')).toBe(1);
    expect(count(lines, ' a.ms  [repeat]')).toBe(1003);
    expect(count(lines, ' lib.ms  [repeat]')).toBe(1002);
  });
});

describe('scenes that xref each other at random', () => {
  const names = ['a.max', 'b.max', 'c.max', 'd.max', 'e.max'];
  const name = fc.constantFrom(...names);
  const rarely = fc.constantFrom(false, false, true);
  const xref = fc.record({ from: name, path: name, overlay: rarely, disabled: rarely });
  const graphs = fc.sample(fc.array(xref, { minLength: 7, maxLength: 14 }), {
    seed: 1,
    numRuns: 25,
  });
  const tree = treesOf(
    Object.fromEntries(
      graphs.flatMap((xrefs, index) =>
        names.map((name) => [
          `${index}/${name}`,
          buildScene({ xrefs: xrefs.filter(({ from }) => from === name) }),
        ]),
      ),
    ),
  );
  const cases = (['users', 'dependencies'] as const).flatMap((side) =>
    [{}, { activeOnly: true }, { maxDepth: 2 }].map((options): [Side, ReachOptions] => [
      side,
      options,
    ]),
  );

  it.each(cases)(
    'draws only chains that load, and every link of them: %s %j',
    async (side, options) => {
      for (const [index, xrefs] of graphs.entries()) {
        const loads = (chain: string[]) =>
          chain.length - 1 <= (options.maxDepth ?? Infinity) &&
          (side === 'users' ? chain.toReversed() : chain).every(
            (path, at, all) =>
              at === 0 ||
              xrefs.some(
                (each) =>
                  each.from === all[at - 1] &&
                  each.path === path &&
                  !(each.overlay && at > 1) &&
                  !(each.disabled && options.activeOnly),
              ),
          );
        let chain: string[] = [];
        const lines = (await tree(side, `${index}/a.max`, options)).map((line) => {
          const { 0: path, index: column } = /\w\.max/.exec(line)!;
          chain = [...chain.slice(0, column / 3), path];
          return { path, chain, repeat: line.includes('repeat') };
        });
        const links = lines.slice(1).map(({ chain }) => chain.slice(-2).join());

        const expected = new Set<string>();
        const chains = [['a.max']];
        for (const chain of chains) {
          for (const next of names.filter((next) => loads([...chain, next]))) {
            expected.add([chain.at(-1), next].join());
            if (!chain.includes(next)) chains.push([...chain, next]);
          }
        }
        expect(lines.filter(({ chain }) => !loads(chain))).toEqual([]);
        expect(links.toSorted()).toEqual([...expected].sort());
        expect(
          lines
            .filter(({ repeat }) => !repeat)
            .map(({ path }) => path)
            .sort(),
        ).toEqual([...new Set(lines.map(({ path }) => path))].sort());
        expect(
          lines.filter(
            ({ repeat, chain }, at) => repeat && lines[at + 1]?.chain.length === chain.length + 1,
          ),
        ).toEqual([]);
      }
    },
  );
});
