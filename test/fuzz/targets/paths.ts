import assert from 'node:assert/strict';
import { PROJECT_FILE } from '../../../examples/sample/project/text-files.ts';
import { toLocalPath } from '../../../src/paths/local-path.ts';
import { spellingsOf } from '../../../src/paths/spellings.ts';
import { studio, type Tree } from '../../paths/memory-file-system.ts';
import { verdict } from '../harness/oracle.ts';
import type { Target } from '../harness/target.ts';
import { mutateText, saved } from '../mutate/text.ts';

export interface Lookup {
  storedPath: string;
  /** By name, beside the scene. */
  files?: Tree;
  isWindows?: boolean;
}

const PATHS = [
  ...['P:\\maps\\wood.png', '..\\p\\maps\\skin.<UDIM>.exr', 'maps/t_$u_$v.png', '"wood.png"'],
  ...['\\\\?\\UNC\\nas\\share\\a.png', '\\p\\maps', 'C:a.png', 'file:///P:/a%20b.png', '%M%\\a'],
];
const PATH_WORDS = [
  '<uvtile>',
  '<frameNum>',
  '$2u',
  '\\\\.\\',
  '/net/',
  'NUL',
  'A~1',
  '%ff',
  '.ifl',
];
const LIST = '; frames\r\nmaps\\wood.png 2\r\n"P:\\maps\\a;b.png" 10 ; held\r\nskin.<UDIM>.exr\r\n';
const PROJECT = PROJECT_FILE.toString('utf16le').slice(1);

export const pathTargets: Target<Lookup>[] = [
  target('stored-paths', (random) => ({
    storedPath: mutateText(random, random.pick(PATHS), PATH_WORDS),
  })),
  target('mxp', (random) => {
    const text = mutateText(random, PROJECT, ['[BitmapDirs]\n', '\nDir7=', ...PATHS]);
    return { storedPath: 'lost.png', files: { 'a.mxp': saved(random, text) } };
  }),
  target('ifl', (random) => {
    const text = mutateText(random, LIST, [...PATH_WORDS, ...PATHS]);
    return { storedPath: 'a.ifl', files: { 'a.ifl': saved(random, text) } };
  }),
];

/** On a disk in memory, so that no made-up path reaches a real drive or host. */
export async function checkLookup({ storedPath, files = {}, isWindows }: Lookup): Promise<string> {
  const root = isWindows ? 'D:/p' : '/p';
  const all = { 'maps/wood.png': '', 'maps/skin.1001.exr': '', 'maps/t_1_2.png': '', ...files };
  const tree = Object.entries(all).map(([name, content]) => [`${root}/${name}`, content]);
  const mappings = [{ from: 'P:\\', to: root }];
  const { resolver } = studio(isWindows ? 'win32' : 'posix', Object.fromEntries(tree), {
    mappings,
  });

  const assets = ['Bitmap', 'RenderOutput'].map((type) => ({ type, storedPath }));
  const { resolutions, problems } = await resolver.resolve(`${root}/a.max`, assets);
  const [{ status, target, problem }] = resolutions;
  assert.equal(status === 'OK' || status === 'FOUND_ELSEWHERE', target.entry !== null, status);
  spellingsOf(storedPath, mappings);
  toLocalPath(storedPath, root);
  const outcome = verdict(problem ? [...problems, problem] : problems);
  return outcome === 'ok' && status === 'MISSING' ? status : outcome;
}

function target(name: string, make: Target<Lookup>['make']): Target<Lookup> {
  return {
    name,
    quickRuns: 150,
    make: (random) => ({ ...make(random), isWindows: random.oneIn(2) }),
    check: checkLookup,
  };
}
