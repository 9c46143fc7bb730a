import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { buildScene } from '../../examples/sample/builder/index.ts';

const CORPUS = resolve(
  process.env.SCENETRACE_CORPUS ?? join(import.meta.dirname, '../../../shared/corpus'),
);

/** Deletes those of one copy of the corpus that have a Skin or a monitor, and counts them. */
export function removeRiggedScenes(folder: string): number {
  const facts = join(CORPUS, 'expected.json');
  if (!existsSync(facts)) return 0;
  const rigged = Object.entries(JSON.parse(readFileSync(facts, 'utf8')) as Record<string, object>)
    .filter(([, scene]) => 'skinBones' in scene || 'monitoredObjects' in scene)
    .map(([path]) => join(folder, 'copy-0', path))
    .filter((path) => existsSync(path));
  for (const path of rigged) rmSync(path);
  return rigged.length;
}

/** Fills a folder with about this many scenes, and says of what kind they are. */
export function writeScenes(folder: string, scenes: number): string {
  if (!existsSync(join(CORPUS, 'expected.json'))) {
    for (let at = 0; at < scenes; at++) writeFileSync(join(folder, `${at}.max`), synthetic(at));
    return 'SYNTHETIC scenes (no corpus of real ones was found)';
  }
  const files = readdirSync(CORPUS, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(CORPUS, join(entry.parentPath, entry.name)))
    .sort();
  const each = files.filter((file) => /\.max$/i.test(file)).length;
  const copies = scenes < each ? scenes / each : Math.round(scenes / each);
  for (let at = 0; at < copies * files.length; at++) {
    const file = files[at % files.length] ?? '';
    const copy = join(folder, `copy-${Math.floor(at / files.length)}`, file);
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(join(CORPUS, file), copy);
  }
  return copies > 1 ? `real scenes (${copies} copies of ${each})` : 'real scenes';
}

function synthetic(number: number): Buffer {
  const list = <T>(length: number, item: (at: number) => T) =>
    Array.from({ length }, (_, at) => item(at));
  return buildScene({
    bitmaps: list(number % 8, (at) => `D:\\maps\\map_${number % 100}_${at}.png`),
    objects: list(10 + (number % 90), (at) => ({ name: `Part${at}` })),
    padding: 100_000 * (1 + (number % 9)),
  });
}
