import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { pythonFor } from '../../../scripts/python/environment.ts';
import { READER, sampleLibrary, testServer, WRITER } from '../../support/server.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder } from '../../support/temp.ts';

const ROOT = join(import.meta.dirname, '../../..');
const PACKAGE = join(ROOT, 'integrations/python');
const python = pythonFor('the tests of the Python client');
const installed = tempFolder();

describe.runIf(python)('the Python client', () => {
  beforeAll(async () => {
    const offline = ['--no-index', '--no-deps', '--no-build-isolation'];
    await run(['-m', 'pip', 'install', ...offline, '--target', installed, PACKAGE]);
  });

  it('is current (`npm run generate` writes it)', async () => {
    const fresh = tempFolder();
    await run(['scripts/python/generate.py', fresh]);
    expect(sources(`${PACKAGE}/src/scenetrace/generated`)).toEqual(sources(`${fresh}/generated`));
  });

  it('has the version of the npm package', () => {
    const { version } = JSON.parse(readFileSync(`${ROOT}/package.json`, 'utf8'));
    expect(readdirSync(installed)).toContain(`scenetrace-${version}.dist-info`);
  });

  it('names the cause when a request fails', () => unittest('test_failures.py'));

  it('gives the types that the examples in its manual need, and catches a misspelling', async () => {
    const wrong = `${manual()}\nclient.impact("wood.png", max_dept=1).nodes[0].file.size.upper()`;
    const check = ['-m', 'mypy', '--strict', '--cache-dir', '.cache/mypy-consumer', '-c', wrong];
    const { stdout } = await run(check).catch((error) => error);
    expect(stdout.match(/\[[a-z-]+\]$/gm)).toEqual(['[call-arg]', '[union-attr]', '[union-attr]']);
  });

  describeStores('against a server', (engine) => {
    it('asks, pages, writes, and runs the examples in its manual', async () => {
      const library = await sampleLibrary(await engine.create());
      onTestFinished(() => library.close());
      const { url } = await testServer(library, { tokens: [READER, WRITER], allowWrites: true });
      const environment = {
        SCENETRACE_URL: url,
        SCENETRACE_TOKEN: WRITER.secret,
        READER_TOKEN: READER.secret,
        SAMPLE: library.folder,
      };
      await unittest('test_server.py', environment);
      const examples = manual().replaceAll('/mnt/projects/harbor', library.folder);
      expect((await run(['-c', examples], environment)).stdout).toContain('props/crate.max');
    });
  });
});

/** With the installed copy of the client, and none of this machine's settings or proxies. */
function run(args: string[], environment: Record<string, string> = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^SCENETRACE_|_proxy$/i.test(name),
  );
  const env = { ...Object.fromEntries(inherited), PYTHONPATH: installed, ...environment };
  return promisify(execFile)(python!, ['-B', ...args], { cwd: ROOT, env });
}

async function unittest(file: string, environment?: Record<string, string>) {
  const { stderr } = await run([join(import.meta.dirname, file)], environment);
  expect(stderr).toMatch(/Ran [1-9]\d* tests.*\s+OK\s*$/);
}

function manual(): string {
  const page = readFileSync(`${ROOT}/docs/python-client.md`, 'utf8');
  return [...page.matchAll(/```python\n(.*?)```/gs)].map(([, code]) => code).join('\n');
}

function sources(folder: string): Record<string, string> {
  const names = readdirSync(folder).filter((name) => name.endsWith('.py'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}
