import { describe, expect, it } from 'vitest';
import { rankCandidates } from '../../src/paths/candidates.ts';
import * as maps from '../../src/paths/mappings.ts';
import { spellingsOf } from '../../src/paths/spellings.ts';
import { suggestMappings } from '../../src/paths/suggest.ts';

const raw = String.raw;
const mappings = ['P:\\=/mnt/p', raw`P:\lib=/mnt/lib`, raw`\\nas\p=/mnt/p`].map((text) =>
  maps.parseMapping(text, '/w'),
);

describe('mappings', () => {
  it.each([
    ['p:=/mnt/p/', 'P:\\', '/mnt/p'],
    ['//nas/art/ = art', raw`\\nas\art`, '/w/art'],
    [raw`"C:\My Maps"="D:\a b"`, raw`C:\My Maps`, 'D:/a b'],
    [raw`'P:\=/mnt/p'`, 'P:\\', '/mnt/p'],
    [raw`P:\a=b=/mnt/c=d`, raw`P:\a=b`, '/mnt/c=d'],
    ['%MAPS%=/mnt/maps', '%MAPS%', '/mnt/maps'],
  ])('read %s, and write it so that it reads the same', (text, from, to) => {
    expect(maps.parseMapping(text, '/w')).toEqual({ from, to });
    expect(maps.parseMapping(maps.formatMapping({ from, to }), '/x')).toEqual({ from, to });
  });

  it.each([
    ['P:\\', 'has no "="'],
    ['=/mnt', 'no stored prefix'],
    ['P:= ', 'no local folder'],
    ['P=/mnt', 'must begin with a drive'],
    ['P:=smb://nas/p', 'must lead to a folder'],
  ])('refuse %s', (text, cause) => expect(() => maps.parseMapping(text)).toThrow(cause));

  it('replace one with the same prefix', () => {
    const merged = maps.mergeMappings(mappings, [{ from: 'p:/LIB/', to: '/new' }]);
    expect(merged.map(({ to }) => to)).toEqual(['/mnt/p', '/new', '/mnt/p']);
  });

  it('apply the longest prefix, and do not let .. out of the folder', () => {
    const paths = ['p:/LIB/a.png', raw`P:\library\a.png`, raw`P:\..\..\a.png`, 'Q:/a.png', 'a.png'];
    expect(paths.map((path) => maps.applyMappings(path, mappings))).toEqual([
      '/mnt/lib/a.png',
      '/mnt/p/library/a.png',
      '/mnt/p/a.png',
      null,
      null,
    ]);
  });

  it('give in reverse only the spellings that lead back', () => {
    const reverse = (path) => maps.reverseMappings(path, mappings);
    expect(reverse('/mnt/p/x/a.png')).toEqual([raw`P:\x\a.png`, raw`\\nas\p\x\a.png`]);
    expect(reverse('/mnt/p/lib/a.png')).toEqual([raw`\\nas\p\lib\a.png`]);
    expect(reverse('/home/a.png')).toEqual([]);
  });
});

describe('a path argument', () => {
  it.each([
    [' "a.png" ', { name: 'a.png' }],
    [raw`..\maps\a.png`, { suffix: 'maps/a.png' }],
    [raw`p:\lib\a.png`, { paths: ['/mnt/lib/a.png', '/mnt/p/lib/a.png', 'P:/lib/a.png'] }],
    [raw`\\?\UNC\old\x\a.png`, { paths: ['//old/x/a.png'] }],
    ['/mnt/p/x/', { paths: ['/mnt/p/x'] }],
    ['', { paths: [] }],
  ])('%s', (input, expected) => expect(spellingsOf(input, mappings)).toEqual(expected));
});

describe('candidates', () => {
  it('rank by the matching end, then by nearness to the scene', () => {
    const best = ['/far/OAK/a.png', '/p/s/x/a.png', '/p/s/x/y/a.png', '/p/a.png', '/far/a.png'];
    const ranked = rankCandidates('C:/oak/a.png', '/p/s/shot.max', best.toReversed());
    expect(ranked.map(({ path }) => path)).toEqual(best);
    expect(new Set(ranked.map(({ score }) => score)).size).toBe(5);
  });

  it('score the same when nothing tells them apart', () => {
    const [a, b] = rankCandidates('a.png', '/p/shot.max', ['/p/y/a.png', '/p/x/a.png']);
    expect(a).toEqual({ path: '/p/x/a.png', score: b.score });
  });
});

describe('suggested mappings', () => {
  const sample = (storedPath, count, ...candidates) => ({ storedPath, count, candidates });

  it('are the widest that the folders support, best first, with none redundant', () => {
    const samples = [
      sample('//old/art/x/c.png', 1, '/art/x/c.png'),
      sample('D:/job/maps/oak/a.png', 3, '/p/maps/oak/a.png', '/copy/oak/a.png'),
      sample('d:/JOB/xrefs/b.max', 2, '/p/xrefs/b.max'),
    ];
    expect(suggestMappings(samples)).toEqual([
      { from: raw`D:\job`, to: '/p', fixes: 5 },
      { from: raw`\\old\art`, to: '/art', fixes: 1 },
    ]);
  });

  it('never rest on one file name, or on a folder that many projects have', () => {
    const samples = [
      sample('C:/Desktop/wood.jpg', 50, '/p/maps/wood.jpg'),
      sample('D:/maps/a.png', 9, '/p/maps/a.png', '/q/maps/a.png'),
      sample('maps/b.png', 9, '/p/x/maps/b.png'),
    ];
    expect(suggestMappings(samples)).toEqual([]);
  });

  it('follow a renamed folder when several names agree', () => {
    const samples = ['a', 'b'].map((name) => sample(`C:/tex/${name}.png`, 1, `/maps/${name}.png`));
    expect(suggestMappings(samples)).toEqual([{ from: raw`C:\tex`, to: '/maps', fixes: 2 }]);
  });

  it("take a project file's word for a lone name", () => {
    const projects = [{ folder: '/p', authorFolder: raw`C:\job` }];
    expect(suggestMappings([sample('C:/job/a.png', 1, '/p/a.png')], projects)).toEqual([
      { from: raw`C:\job`, to: '/p', fixes: 1 },
    ]);
  });

  it('do not lead above an indexed folder', () => {
    const samples = [sample('C:/job/maps/a.png', 1, '/srv/job/maps/a.png')];
    expect(suggestMappings(samples, [], ['/srv/job'])).toEqual([
      { from: raw`C:\job`, to: '/srv/job', fixes: 1 },
    ]);
  });

  it('do not undo each other', () => {
    const samples = [
      sample('P:/x/m/a.png', 5, '/p/x/m/a.png'),
      sample('P:/x/m/b.png', 2, '/q/m/b.png'),
      sample('P:/y/c.png', 1, '/r/y/c.png'),
    ];
    expect(suggestMappings(samples)).toEqual([{ from: 'P:\\', to: '/p', fixes: 5 }]);
  });
});
