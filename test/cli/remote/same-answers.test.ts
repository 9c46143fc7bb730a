import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { writeSampleProject } from '../../../examples/sample/write-project.ts';
import { commands } from '../../../src/cli/commands/index.ts';
import { openStore } from '../../../src/graph/store/open.ts';
import { runHere } from '../../support/cli-in-process.ts';
import { libraryOn } from '../../support/library.ts';
import { openServer } from '../../support/server.ts';
import { tempFolder, writeFiles, type Files } from '../../support/temp.ts';
import { component, packageXml } from '../../support/users.ts';

/** The exit code, the command line, and files that are saved before it. PLAN is the last id printed. */
const STEPS: [code: number, line: string, saved?: Files][] = [
  [0, 'uses textures/wood_planks.png'],
  [0, 'uses wood_planks.png --json'],
  [0, 'uses P:\\Harbor\\textures\\wood_planks.png --csv --max-depth 2'],
  [0, 'uses wood_planks.png --active-only'],
  [0, 'uses Q:\\textures\\cobbles.png --map Q:\\=.'],
  [0, 'uses sign_paint.png'],
  [0, 'uses wood_planks.png --shown-only'],
  [0, 'uses crate.max --object Crate --change rename'],
  [0, 'uses skin.<UDIM>.png'],
  [0, 'uses extra/grain.png'],
  [0, 'uses extra/grain.png --json'],
  [0, 'uses extra/loop1.max'],
  [0, 'uses textures/wood_planks_old.png'],
  [0, 'uses textures'],
  [0, 'uses textures/**/*.png props --json'],
  [2, 'uses misspelt.png'],
  [0, 'deps shots/sh020.max'],
  [0, 'deps sh010.max --json'],
  [0, 'deps sh020.max --active-only'],
  [0, 'deps extra/loop1.max --active-only'],
  [0, 'deps extra/loop1.max --max-depth 1'],
  [2, 'deps wood_planks.png --json'],
  [1, 'missing'],
  [1, 'missing props --json'],
  [2, 'missing --type Bitmpa'],
  [2, 'missing nowhere'],
  [0, 'unused'],
  [0, 'unused textures --csv'],
  [0, 'duplicates'],
  [0, 'problems'],
  [0, 'inspect shots/sh020.max'],
  [0, 'inspect market.max --json'],
  [0, 'inspect ../outside.max'],
  [1, 'check shots'],
  [1, 'check props/sign.max --junit - --max-texture-size 16'],
  [0, 'check props/sign.max --accept known --baseline ../baseline.json'],
  [0, 'check props/sign.max --baseline ../baseline.json --json'],
  [1, 'includes'],
  [0, 'packages --json'],
  [1, 'lacking-plugins 2026'],
  [0, 'next-name sh010 shots'],
  [0, 'query {summary{sceneCount}caller{name,canWrite}} --user ann'],
  [1, 'query {file(path:"sign_paint.png"){path}scenes(first:-1){totalCount}}'],
  [1, 'query mutation{checkOut(path:"sh010.max"){user}}'],
  [0, 'query mutation{checkOut(path:"sh010.max"){user}} --allow-writes'],
  [0, 'checkout props/crate.max --user ann -m lid'],
  [2, 'checkout props/crate.max --user bob'],
  [0, 'checkouts'],
  [0, 'checkin props/crate.max --user ann -m done'],
  [0, 'undo-checkout sh010.max --force --user bob'],
  [0, 'index', { 'extra/new.max': buildScene({ bitmaps: ['grain.png'] }) }],
  [0, 'index extra --json', { 'extra/new.max': buildScene({ bitmaps: ['twin.png', 'a.png'] }) }],
  [2, 'index misspelt README.txt shots'],
  [0, 'history extra/new.max'],
  [0, 'since extra/new.max'],
  [0, 'retarget extra/new.max --from a.png --set-path grain.png'],
  [0, 'apply PLAN --user ann'],
  [0, 'undo PLAN --json'],
  [0, 'move textures/cobbles.png textures/street/ --apply'],
  [0, 'journal'],
  [0, 'journal --user ann --csv'],
  [0, 'undo --last'],
  [2, 'undo t0000'],
  [0, 'collect props/crate.max send/crate --apply'],
  [0, 'collect props/crate.max send/crate.zip --apply'],
  [0, 'merge extra/grain.png extra/twin.png --apply'],
  [0, 'quarantine textures/wood_planks_old.png --apply'],
  [0, 'recover'],
  [1, 'index extra --force --strict', { 'extra/damaged.max': buildScene({}).subarray(0, 700) }],
  [0, 'forget .'],
];

const EXTRA: Files = {
  'extra/grain.png': 'the same bytes',
  'extra/twin.png': 'the same bytes',
  'extra/bench.mtl': 'newmtl wood\nmap_Kd grain.png\n',
  'extra/loop1.max': buildScene({
    xrefs: ['loop2.max', { path: '..\\props\\crate.max', disabled: true }],
    assets: [{ type: 'Other', path: 'bench.mtl' }],
  }),
  'extra/loop2.max': buildScene({
    xrefs: ['loop1.max', { path: '..\\props\\sign.max', overlay: true }],
  }),
  'extra/tool.ms': 'fileIn "gone.ms"',
  'extra/p/PackageContents.xml': packageXml(component('fur.dlo')),
  'extra/p/fur.dlo': '',
};

const root = tempFolder();
const folder = `${root}/harbor`;
let local: Awaited<ReturnType<typeof runSteps>>, served: typeof local;

/** Each way begins with the same files in the same place, so that paths and their ids are equal. */
async function runSteps(way: 'store' | 'server') {
  for (const name of readdirSync(root)) rmSync(`${root}/${name}`, { recursive: true });
  const { mappings } = writeSampleProject(folder);
  writeFiles(folder, EXTRA);
  writeFiles(root, { 'outside.max': readFileSync(`${folder}/props/crate.max`) });
  const library = libraryOn(await openStore(`${tempFolder()}/store.db`), folder);
  await library.index({ settings: { mappings } });
  const server = await openServer(library, { allowWrites: true });
  const where = way === 'store' ? library.store.location : new URL(server.url).origin;

  const results = [];
  let plan = '';
  for (const [, line, saved = {}] of STEPS) {
    writeFiles(folder, saved);
    const args = [...line.replace('PLAN', plan).split(' '), `--${way}`, where];
    const { code, stdout, stderr } = await runHere(args, {
      cwd: folder,
      env: { SCENETRACE_WORKERS: '0' },
    });
    plan = /\bt[\da-f]{16}\b/.exec(stdout)?.[0] ?? plan;
    const files = readdirSync(root, { recursive: true, encoding: 'utf8' }).map(steady).sort();
    results.push({ code, stdout: steady(stdout), stderr: steady(stderr), files });
  }
  await server.close();
  await library.close();
  return { results, requests: server.logs.filter(({ route }) => route === '/graphql').length };
}

/** Without what differs from one run to the next. */
function steady(text: string): string {
  return text
    .replace(/t[\da-f]{16}/g, 'PLAN')
    .replace(/\d{4}-\d\d-\d\d(T[\d:.]+Z|_\d{6}-\w{4})?/g, 'TIME');
}

beforeAll(async () => {
  local = await runSteps('store');
  served = await runSteps('server');
});

it.each(STEPS.map(([code, line], index) => ({ code, line, index })))(
  'prints and does the same through a server: $line',
  ({ code, index }) => {
    expect(served.results[index]).toEqual(local.results[index]);
    expect(local.results[index]!.code, local.results[index]!.stderr).toBe(code);
  },
);

it('has asked the server, with every command that can', () => {
  expect(local.requests).toBe(0);
  expect(served.requests).toBeGreaterThan(STEPS.length);
  const tried = STEPS.map(([, line]) => line.split(' ')[0]);
  const others = Object.keys(commands).filter((name) => !tried.includes(name));
  expect(['open', 'serve', 'self-test', 'store']).toEqual(expect.arrayContaining(others));
});
