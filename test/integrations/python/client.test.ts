import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { pythonFor } from '../../../scripts/python/environment.ts';
import { spellingsOf } from '../../client/proxy.ts';
import { serveLongLists } from '../../client/long-lists.ts';
import { pagedNames } from '../../client/operations.ts';
import { bearer, READER, sampleLibrary, testServer, WRITER } from '../../support/server.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder } from '../../support/temp.ts';
import { change } from '../../support/users.ts';

const ROOT = join(import.meta.dirname, '../../..');
const PACKAGE = join(ROOT, 'integrations/python');
const python = pythonFor('the tests of the Python client');
const MYPY = ['-m', 'mypy', '--strict', '--cache-dir', '.cache/mypy-consumer', '-c'];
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
    const wrong = [
      'client.impact("wood.png", max_dept=1).nodes[0].file.size.upper()',
      'items(client.impact, "wood.png", max_dept=1)',
    ];
    const { stdout } = await run([...MYPY, [manual(), ...wrong].join('\n')]).catch(
      (error) => error,
    );
    expect(stdout.match(/\[[a-z-]+\]$/gm)).toEqual([
      '[call-arg]',
      '[union-attr]',
      '[union-attr]',
      '[call-arg]',
    ]);
  });

  it('keeps the type of the items of every list', async () => {
    const calls = pagedNames.flatMap((name) => {
      const method = `client.${name.replace(/\B[A-Z]/g, '_$&').toLowerCase()}`;
      return [`items(${method}, *rest)`, `items(lambda after: ${method}(*rest, after=after))`];
    });
    const program = [
      'from typing import Any',
      'from scenetrace import Client, items',
      'def use(client: Client, rest: Any) -> None:',
      ...calls.map((call) => `    reveal_type(next(${call}))`),
    ];
    const { stdout } = await run([...MYPY, program.join('\n')]);
    expect(stdout.match(/Revealed type is "scenetrace\.generated\./g)).toHaveLength(calls.length);
  });

  it('goes through every list in one line', async () => {
    const { url, variables, close } = await serveLongLists();
    onTestFinished(close);
    await unittest('test_paging.py', { SCENETRACE_URL: url, VARIABLES: JSON.stringify(variables) });
  });

  it('takes every spelling of an address', async () => {
    const library = await sampleLibrary();
    onTestFinished(() => library.close());
    const server = await testServer(library, { tokens: [WRITER] });
    const { addresses, close } = await spellingsOf(server.url);
    onTestFinished(close);
    const { changeCursor } = await server.query('{ changeCursor }', {}, bearer(WRITER));
    await change(library, { '木\u2028.txt': '' });
    await unittest('test_addresses.py', {
      SCENETRACE_URL: server.url,
      SCENETRACE_TOKEN: WRITER.secret,
      ADDRESSES: JSON.stringify(addresses),
      CURSOR: changeCursor,
    });
  });

  it('is named in its manual, method by method', () => {
    const code = readFileSync(`${PACKAGE}/src/scenetrace/generated/client.py`, 'utf8');
    const methods = [...code.matchAll(/^ {4}def (\w+)/gm)].map(([, name]) => name);
    const page = readFileSync(`${ROOT}/docs/python-client.md`, 'utf8');
    expect(methods).toContain('impact');
    expect(methods.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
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
