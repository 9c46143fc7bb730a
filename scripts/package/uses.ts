// What a user does with the package once it is installed.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { SampleProject } from '../../examples/sample/write-project.ts';
import { environmentFor, ROOT } from './npm.ts';

export interface Installation {
  folder: string;
  node: string;
}

const MAIN = 'node_modules/scenetrace/dist/cli/main.js';

function placeOf({ folder, node }: Installation) {
  const cache = join(folder, 'cache');
  return {
    cwd: folder,
    env: { ...environmentFor(node), XDG_CACHE_HOME: cache, LOCALAPPDATA: cache },
  };
}

export async function tryServing(
  installation: Installation,
  sample: SampleProject,
  whileServing: (url: string) => void,
): Promise<void> {
  // Through the link where there is one, which tries the shebang and the executable bit.
  const [command = '', ...script] =
    process.platform === 'win32' ? [installation.node, MAIN] : ['node_modules/.bin/scenetrace'];
  const flags = ['--port', '0', '--workers', '2', '--watch', '--json', '--log-level', 'warn'];
  const server = spawn(command, [...script, 'serve', sample.folder, ...mapsOf(sample), ...flags], {
    ...placeOf(installation),
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: 300_000,
  });
  const exited = once(server, 'exit');
  try {
    const { value: line } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    assert.ok(line, '`scenetrace serve` ended before it served.');
    const { url } = JSON.parse(line) as { url: string };
    await tryPage(new URL('/', url));
    await tryPage(new URL(url));
    await trySubgraph(url);
    whileServing(url);
  } finally {
    server.kill();
    await exited;
  }
}

/** Compiles consumer.ts there with neither our tools' types nor `skipLibCheck`, and runs it. */
export function tryImports(installation: Installation, sample: SampleProject, url: string): void {
  const node = (...args: string[]) =>
    execFileSync(installation.node, args, { ...placeOf(installation), stdio: 'inherit' });
  copyFileSync(
    join(import.meta.dirname, '../../test/package/consumer.ts'),
    join(installation.folder, 'consumer.ts'),
  );
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  node(tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'consumer.ts');
  const call = `(await import('./consumer.js')).default(...${JSON.stringify([url, sample])})`;
  node('--input-type=module', '--eval', `await ${call}`);
}

/** Each Node's SQLite reads and changes what the others have written, and gives no warning. */
export function tryOneStore(all: Installation[], sample: SampleProject, store: string): void {
  const copies: string[] = [];
  for (const installation of [...all, ...all]) {
    const run = (...args: string[]) => {
      const { status, stdout, stderr } = spawnSync(
        installation.node,
        [MAIN, '--store', store, '--json', ...args],
        { ...placeOf(installation), encoding: 'utf8' },
      );
      assert.ok(status === 0 && !stderr.includes('Warning'), stderr);
      return JSON.parse(stdout);
    };
    const copy = `${sample.folder}/props/crate ${copies.length}.max`;
    copyFileSync(`${sample.folder}/props/crate.max`, copy);
    copies.push(copy);
    run('index', sample.folder, ...mapsOf(sample));
    const users = (run('uses', sample.texture).users as { path: string }[]).map(({ path }) => path);
    assert.deepEqual(
      copies.filter((path) => !users.includes(path)),
      [],
    );
  }
}

function mapsOf(sample: SampleProject): string[] {
  return sample.mappings.flatMap(({ from, to }) => ['--map', `${from}=${to}`]);
}

/** The bundle has this text from a file. */
async function trySubgraph(url: string): Promise<void> {
  const response = await fetch(`${url}?${new URLSearchParams({ query: '{ _service { sdl } }' })}`);
  const sdl = readFileSync(join(ROOT, 'schema/subgraph.graphql'), 'utf8').trimEnd();
  assert.deepEqual(await response.json(), { data: { _service: { sdl } } });
}

/** The page, and each script and style sheet that it names. */
async function tryPage(url: URL): Promise<void> {
  const page = await fetch(url, { headers: { accept: 'text/html' }, redirect: 'error' });
  const html = await page.text();
  assert.ok(page.ok && html.includes('<script'), `${url} is no page: ${html.slice(0, 200)}`);
  for (const [, address = ''] of html.matchAll(/(?:src|href)="(\.\/[\w./-]+)"/g)) {
    const asset = await fetch(new URL(address, url));
    assert.ok(asset.ok && (await asset.text()), `${address} is not served.`);
  }
}
