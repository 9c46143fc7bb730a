import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { openSqliteStore } from '../../../src/graph/store/sqlite/open.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { materialX } from '../../support/answers.ts';
import { libraryOn, type Library } from '../../support/library.ts';
import { describeStores, type StoreEngine } from '../../support/stores.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';

// Few names, so that the steps of a sequence meet each other. `in` is indexed, and `out` is not.
const FOLDERS = ['in', 'in/maps', 'in/Maps', 'in/scenes', 'in/scenes/old', 'out', 'out/maps'];
const STORED_BITMAPS = [
  'P:\\maps\\wood.png',
  'Q:\\maps\\Wood.png',
  'C:\\gone\\WOOD.PNG',
  'maps\\wood.png',
  '..\\maps\\f1.png',
  'f1.png',
  'P:\\maps\\skin.<UDIM>.png',
  'skin.<UDIM>.png',
  'P:\\maps\\fire.ifl',
  'fire.ifl',
  'look.mtlx',
  'Q:\\base.mtlx',
  'Q:\\maps\\look.mtlx',
  'C:\\gone\\car.proxy',
];
const IN_DOCUMENTS = [
  'wood.png',
  'maps/skin.<UDIM>.png',
  'P:/maps/f1.png',
  'base.mtlx',
  'look.mtlx',
  'Q:/base.mtlx',
  'car.proxy',
];
const STORED_SCENES = ['a.max', 'P:\\scenes\\B.max', '..\\a.max', 'Q:\\b.max'];

const one = fc.constantFrom;
const some = (items: string[]) => fc.subarray(items, { maxLength: 3 });
const scene = fc.record({ bitmaps: some(STORED_BITMAPS), xrefs: some(STORED_SCENES) });
const list = some(['f1.png', 'wood.png', '..\\F1.png']).map((lines) => lines.join('\n'));
const project = some(['.\\maps', '.\\scenes\\old', 'Q:\\maps']).map((paths) =>
  ['[BitmapDirs]', ...paths.map((path, at) => `Dir${at + 1}=${path}`)].join('\n'),
);
const document = some(IN_DOCUMENTS).map((paths) => materialX(...paths));
const image = one('wood.png', 'WOOD.png', 'f1.png', 'skin.1001.png', 'skin.1002.png');
const file = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(one('a.max', 'A.MAX', 'b.max'), scene) },
  { weight: 3, arbitrary: fc.tuple(image, one('', 'edited')) },
  { weight: 1, arbitrary: fc.tuple(one('fire.ifl'), list) },
  { weight: 3, arbitrary: fc.tuple(one('look.mtlx', 'base.mtlx'), document) },
  { weight: 1, arbitrary: fc.tuple(one('car.proxy'), one('wood.png', '"f1.png"')) },
  { weight: 1, arbitrary: fc.tuple(one('show.mxp'), project) },
);
const write = fc.record({ write: file, folder: one(...FOLDERS) });
// A number picks one of the paths that were made so far.
const change = fc.oneof(
  write,
  fc.record({ remove: fc.nat() }),
  fc.record({ flipCase: fc.nat() }),
  fc.record({ move: fc.nat(), folder: one(...FOLDERS) }),
);
const history = fc.tuple(
  fc.array(write, { minLength: 6, maxLength: 12 }),
  fc.array(fc.array(change, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 4 }),
);

const OUTSIDE_RENAMED_BY_CASE: any = [
  [
    { write: ['b.max', {}], folder: 'out' },
    { write: ['a.max', { xrefs: ['Q:\\b.max'] }], folder: 'in' },
  ],
  [[{ flipCase: 0 }]],
];

const GRAPH = `{
  files(first: 1000) { nodes {
    id __typename path exists indexed size modifiedAt coverage verdict
    evidence { nodes { kind text } }
    impact { nodes { depth file { path } } }
    ... on Scene { readState projectFolder problems { code message } }
  } }
  references(first: 1000) { nodes {
    id storedPath status foundBy note target { path } files { nodes { path } }
  } }
  documentReferences(first: 1000) { nodes {
    document { path } storedPath status note target { path }
  } }
  cycles { scenes { path } }
  summary { caveats { message } }
}`;

describeStores('indexing again and again', (engine) => {
  const numRuns = Number(process.env.INCREMENTAL_RUNS ?? (engine.name === 'neo4j' ? 2 : 20));

  it('ends in the graph of a fresh index', { timeout: 600_000 }, () =>
    fc.assert(
      fc.asyncProperty(history, ([first, rounds]) => replay(engine, first, rounds)),
      { seed: 2, numRuns, examples: [[OUTSIDE_RENAMED_BY_CASE]], endOnFailure: true },
    ),
  );
});

async function replay(engine: StoreEngine, first: any[], rounds: any[][]) {
  // A folder that is suddenly empty counts as unmounted.
  const top = tempFolder({ 'in/stays.txt': '' });
  const mappings = [`P:=${top}/in`, `Q:=${top}/out`].map((text) => parseMapping(text));
  const made: string[] = [];
  const kept = libraryOn(await engine.create(), `${top}/in`);
  const fresh = libraryOn(await openSqliteStore(`${tempFolder()}/fresh.db`), kept.folder);
  try {
    for (const round of [first, ...rounds]) {
      for (const step of round) apply(step, top, made);
      await kept.index({ settings: { mappings } });
    }
    await fresh.index({ settings: { mappings } });
    expect(await graphOf(kept)).toEqual(await graphOf(fresh));
  } finally {
    await Promise.all([kept.close(), fresh.close()]);
  }
}

function apply(step: any, top: string, made: string[]) {
  if (step.write) {
    const [name, content] = step.write;
    const path = `${step.folder}/${name}`;
    writeFiles(top, { [path]: typeof content === 'string' ? content : buildScene(content) });
    made.push(`${top}/${path}`);
    if (step.folder !== 'in') made.push(`${top}/${step.folder}`);
    return;
  }
  const present = made.filter((path) => existsSync(path));
  const path = present[(step.remove ?? step.flipCase ?? step.move) % present.length];
  if (!path) return;
  if ('remove' in step) return rmSync(path, { recursive: true });

  const name = path.split('/').at(-1)!;
  const flipped = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
  const to = 'move' in step ? `${top}/${step.folder}/${name}` : `${dirname(path)}/${flipped}`;
  if (to.startsWith(`${path}/`) || ('move' in step && existsSync(to))) return;
  mkdirSync(dirname(to), { recursive: true });
  try {
    renameSync(path, to);
    made.push(to);
  } catch (error: any) {
    if (error.code !== 'ENOTEMPTY') throw error;
  }
}

/** A missing file has no spelling of its own: it takes that of any scene that names it. */
async function graphOf(library: Library) {
  const graph = await library.query(GRAPH);
  const missing = new Set(graph.files.nodes.flatMap(({ path, exists }: any) => exists || path));
  const byText = (a: unknown, b: unknown) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1);
  return JSON.parse(JSON.stringify(graph), (key, value) => {
    if (key === 'path' && missing.has(value)) return value.toLowerCase();
    return key === 'nodes' ? value.sort(byText) : value;
  });
}
