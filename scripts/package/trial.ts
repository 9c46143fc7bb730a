// `npm run test:package [-- TARBALL_OR_GIT_URL]`: installs the package elsewhere, and uses it, on
// this Node and on each current one.
import assert from 'node:assert/strict';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { writeSampleProject } from '../../examples/sample/write-project.ts';
import { CURRENT_NODES, npm, otherNode, ROOT } from './npm.ts';
import { tryImports, tryOneStore, tryServing, type Installation } from './uses.ts';

const MOST_TARBALL_BYTES = 3_000_000;
const BUILD_TOOLS = ['tsx', 'typescript', 'vite', 'vitest', 'react', 'esbuild'];

const top = realpathSync(mkdtempSync(join(tmpdir(), 'scenetrace-trial-')));
try {
  const given = process.argv[2];
  const local = resolve(process.env.INIT_CWD ?? '.', given ?? '');
  const source = given ? (existsSync(local) ? local : given) : pack();
  const current = CURRENT_NODES.map((version) => install(source, version, otherNode(version)));
  current.forEach(assertNothingIsCompiled);
  const all = [install(source, 'own', process.execPath), ...current];

  const sample = writeSampleProject(join(top, 'my project'));
  for (const each of all) {
    await tryServing(each, sample, (url) => tryImports(each, sample, url));
  }
  tryOneStore(all, sample, join(top, 'shared.db'));
  console.log('On each Node the installed package serves, indexes, imports and compiles.');
} finally {
  rmSync(top, { recursive: true, force: true });
}

function pack(): string {
  const tarball = join(top, npm(ROOT, ['pack', '--silent', '--pack-destination', top]).trim());
  const { size } = statSync(tarball);
  console.log(`Packed ${Math.round(size / 1000)} kB.`);
  assert.ok(size < MOST_TARBALL_BYTES, 'The package has grown: see `npm pack --dry-run`.');
  return tarball;
}

function install(source: string, name: string, node: string): Installation {
  console.log(`Installing with ${node}. Before Node 22.16, compiling SQLite may take minutes.`);
  const folder = join(top, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  // The flag would also reach a git clone's development dependencies, some of which want Node 22.
  const strict = `--engine-strict=${source.endsWith('.tgz')}`;
  npm(folder, ['install', source, '--prefer-offline', strict], node);

  const installed = (name: string) => existsSync(join(folder, 'node_modules', name));
  assert.deepEqual(BUILD_TOOLS.filter(installed), []);
  const files = readdirSync(join(folder, 'node_modules/scenetrace'), { recursive: true });
  const isStray = /^(src|test|web)$|^(?!node_modules).*(source-worker|__pycache__|_cache$)/;
  assert.deepEqual(
    files.filter((name) => isStray.test(String(name))),
    [],
  );
  assert.ok(installed('scenetrace/dist/cli/licenses.txt'));
  assert.ok(installed('scenetrace/integrations/python/src/scenetrace/py.typed'));
  assert.ok(installed('scenetrace/integrations/3dsmax/scenetrace/PackageContents.xml'));
  return { folder, node };
}

/** Our own script is the only one, and has fetched nothing. */
function assertNothingIsCompiled({ folder }: Installation): void {
  const { packages } = JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8')) as {
    packages: Record<string, { hasInstallScript?: boolean }>;
  };
  const scripted = Object.keys(packages).filter((name) => packages[name]?.hasInstallScript);
  assert.deepEqual(scripted, ['node_modules/scenetrace']);
  assert.ok(!existsSync(join(folder, 'node_modules/scenetrace/node_modules/.sqlite-addon')));
}
