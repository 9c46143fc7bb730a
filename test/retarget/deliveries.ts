import { execFileSync } from 'node:child_process';
import { buildScene } from '../../examples/sample/builder/index.ts';
import type { Library } from '../support/library.ts';
import { tempFolder } from '../support/temp.ts';

export const LISTS = ['scenetrace-packing-list.json', 'scenetrace-packing-list.txt'];

export const FILES = {
  'shots/a.max': buildScene({
    bitmaps: ['P:\\maps\\Bär 木.jpg', 'P:\\fx\\fire.ifl'],
    xrefs: ['P:\\sets\\set.max'],
  }),
  'shots/b.max': buildScene({ bitmaps: ['P:\\maps\\Bär 木.jpg', 'P:\\maps\\flat.tga'] }),
  'sets/set.max': buildScene({ bitmaps: ['..\\maps\\empty.png'] }),
  'maps/Bär 木.jpg': 'bear',
  'maps/flat.tga': 'flat '.repeat(100_000),
  'maps/empty.png': '',
  'fx/fire.ifl': 'P:\\frames\\f1.png\n',
  'frames/f1.png': 'frame',
};

export async function planDelivery(library: Library, scenes: string[], to?: string) {
  const { planCollect } = await library.query(
    'mutation ($input: CollectInput!) { planCollect(input: $input) { id totalSize } }',
    { input: { scenes, to } },
  );
  return planCollect as { id: string; totalSize: number };
}

const UNZIP = `
import json, sys, zipfile
with zipfile.ZipFile(sys.argv[1]) as z:
    z.extractall(sys.argv[2])
    print(json.dumps({i.filename: [i.compress_type != 0, i.date_time[0]] for i in z.infolist()}))`;

/** By Python's zipfile, which checks each CRC. An entry is `[is deflated, year]`. */
export function unzip(path: string) {
  const folder = tempFolder();
  const python =
    process.env.SCENETRACE_PYTHON ?? (process.platform === 'win32' ? 'python' : 'python3');
  const output = execFileSync(python, ['-c', UNZIP, path, folder], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
  return { folder, entries: JSON.parse(output) };
}
