import { statSync } from 'node:fs';
import { remove, type Bench } from '../bench.ts';
import { removeRiggedScenes, writeScenes } from '../data/copies.ts';
import { count, type Report } from '../report.ts';
import { index } from './shared.ts';

const MOST_BYTES = 30_000;
/** One copy of the corpus, so that nothing is saved by scenes being alike. */
const SCENES = 105;

export async function storeSize(bench: Bench, report: Report): Promise<void> {
  const given = bench.settings.scenes;
  const folder = bench.folder('distinct');
  const add = (name: string, larger: Size, [smallerName, smaller]: [string, Size]) => {
    const scenes = larger.scenes - smaller.scenes;
    const each = (larger.bytes - smaller.bytes) / scenes;
    report.add({
      name: `Growth of the store by ${count(scenes)} ${name}`,
      ours: `${(each / 1000).toFixed(1)} KB a scene`,
      baseline: `${smallerName}: ${count(smaller.bytes / 1000)} KB`,
      ratio: '',
      target: { text: `at most ${MOST_BYTES / 1000} KB`, met: each <= MOST_BYTES },
    });
  };
  const empty = await sizeFor(bench, folder);
  const kind = given
    ? 'scenes of the given folder'
    : writeScenes(folder, Math.min(SCENES, bench.scaled(SCENES, 10)));
  const all = await sizeFor(bench, given ?? folder);
  add(kind, all, ['an empty store', empty]);
  if (removeRiggedScenes(folder) > 0) {
    add('of them that are rigged', all, ['the others', await sizeFor(bench, folder)]);
  }
  remove(folder);
}

interface Size {
  bytes: number;
  scenes: number;
}

async function sizeFor(bench: Bench, folder: string): Promise<Size> {
  const { location, close } = await bench.newStore('SQLite');
  const { scenesRead } = (await index(bench, { location, folder })).value;
  const bytes = statSync(location).size;
  await close();
  return { bytes, scenes: scenesRead };
}
