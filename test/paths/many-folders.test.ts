import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Reach } from '../../src/paths/reach.ts';
import { studio, type Tree } from './memory-file-system.ts';

const times = <T>(length: number, make: (at: number) => T) =>
  Array.from({ length }, (_, at) => make(at));
const mxpOf = (paths: string[]) =>
  `[BitmapDirs]\n${paths.map((path, at) => `Dir${at + 1}=${path}\n`).join('')}`;
const bitmaps = (paths: string[]) => paths.map((storedPath) => ({ type: 'Bitmap', storedPath }));

/** Every place that is tried is first worked out by one of these two. */
function countPlaces() {
  const spies = [vi.spyOn(Reach.prototype, 'join'), vi.spyOn(Reach.prototype, 'locate')];
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  return () => spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
}

describe('many missing files and many folders to search', () => {
  const [PATHS, FOLDERS] = [300, 100];
  const LIMIT = 12 * (PATHS + FOLDERS);
  const folders = times(FOLDERS, (at) => `/lib/${at}`);
  // A third each is there, is absent, and lies on a drive without a mapping.
  const tree: Tree = Object.fromEntries(
    folders.slice(0, 33).map((path) => [`${path}/sub/x.png`, '']),
  );
  const userPaths = folders.map((path, at) => (at < 66 ? `..${path}` : `Q:${path}`));
  const project = { ...tree, '/job/job.mxp': mxpOf(userPaths) };

  const kinds: [string, (at: number) => string][] = [
    ['names', (at) => `${at}.png`],
    ['paths in a shared folder', (at) => `sub\\${at}.png`],
    ['paths in a folder each', (at) => `take ${at}\\a.png`],
    ['paths that climb', (at) => `..\\take ${at}\\a.png`],
    ['tiles', (at) => `skin${at}.<UDIM>.png`],
    ['unknown placeholders', (at) => `skin${at}_<attr:x>.png`],
  ];

  it.each(kinds)('cost their sum in a list of %s', async (_, pathOf) => {
    const places = countPlaces();
    const { one, fileSystem } = studio('posix', {
      ...project,
      '/job/a.ifl': times(PATHS, pathOf).join('\n'),
    });
    const { members, note } = await one('/job/a.max', 'a.ifl');
    expect(members).toHaveLength(PATHS);
    expect(note).toContain('User path Q:/lib/66');
    expect(places() + fileSystem.calls.length).toBeLessThan(LIMIT);
  });

  it.each(kinds)('cost their sum in scenes with %s', async (_, pathOf) => {
    const places = countPlaces();
    const { resolver, fileSystem } = studio('posix', project);
    for (const path of times(PATHS, pathOf)) await resolver.resolve('/job/a.max', bitmaps([path]));
    expect(places() + fileSystem.calls.length).toBeLessThan(LIMIT);
  });

  it.each(kinds)('cost their sum in a document with %s', async (_, pathOf) => {
    const places = countPlaces();
    const { resolver, fileSystem } = studio('posix', tree, { searchPaths: folders });
    for (const storedPath of times(PATHS, pathOf))
      await resolver.resolveInDocument('/job/a.mtl', {
        storedPath,
        places: [],
        searchedByHost: false,
      });
    expect(places() + fileSystem.calls.length).toBeLessThan(LIMIT);
  });

  it('tries a pattern only on the names that begin as it does', async () => {
    const files = times(PATHS, (at) => [`/job/maps/other${at}.png`, '']);
    const { resolver } = studio('posix', Object.fromEntries(files));
    const test = vi.spyOn(RegExp.prototype, 'test');
    await resolver.resolve('/job/a.max', bitmaps(times(20, (at) => `maps\\skin${at}.<UDIM>.png`)));
    const tried = test.mock.calls.filter(([text]) => text.startsWith('other')).length;
    test.mockRestore();
    expect(tried).toBeLessThan(5 * PATHS);
  });
});

it('finds in a long list of folders what it finds in a short one', async () => {
  const folder = fc.constantFrom(
    'a',
    'A',
    'b',
    'a/b',
    'a/sub',
    'b/sub',
    'link',
    'closed',
    'absent',
  );
  const name = fc.constantFrom('x.png', 'X.PNG', 'y.1001.png', 'y.1002.png');
  const sought = [
    'x.png',
    'x.png.',
    'sub\\x.png',
    'b\\x.png',
    '..\\b\\x.png',
    '..\\..\\..\\..\\lib\\a\\x.png',
    'y.<UDIM>.png',
    'sub\\y.<UDIM>.png',
    'y.<attr:n>.png',
    'D:\\old\\x.png',
  ];
  const files = fc.array(
    fc.tuple(
      folder.filter((each) => !/link|absent/.test(each)),
      name,
    ),
  );
  await fc.assert(
    fc.asyncProperty(
      files,
      fc.array(folder, { maxLength: 6 }),
      fc.boolean(),
      async (held, listed, asUser) => {
        const resolveWith = (paths: string[]) => {
          const { resolver, fileSystem } = studio(
            'posix',
            {
              ...Object.fromEntries(held.map(([inside, file]) => [`/lib/${inside}/${file}`, ''])),
              '/lib/link': { link: '/lib/b' },
              '/job/job.mxp': mxpOf(asUser ? paths.map((path) => `..${path}`) : []),
            },
            { searchPaths: asUser ? [] : paths },
          );
          fileSystem.forbidden.add('/lib/closed');
          return resolver
            .resolve('/job/a.max', bitmaps(sought))
            .then(({ resolutions }) => resolutions);
        };
        const short = listed.map((each) => `/lib/${each}`);
        const long = [...short, ...times(20, (at) => `/none/much/deeper/than/any/climb/${at}`)];
        expect(await resolveWith(long)).toEqual(await resolveWith(short));
      },
    ),
    { seed: 16, numRuns: 60 },
  );
});
