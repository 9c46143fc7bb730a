import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { hasPython, PACKAGE, runPython } from './support.ts';

const textOf = (name: string) => readFileSync(join(PACKAGE, name), 'utf8');
const { version } = JSON.parse(textOf('../../../package.json'));

describeStores('the 3ds Max package', (engine) => {
  it('is valid for its years wherever it is copied, with all its modules', async () => {
    const library = await indexedLibrary(engine, {});
    cpSync(PACKAGE, `${library.folder}/scenetrace`, { recursive: true });
    await library.index();
    const { packages, problems } = await library.query(`{
      problems { totalCount }
      packages { nodes { version valid minYear maxYear components { nodes { category found } } } }
    }`);
    const nodes = [
      { category: 'post-start-up scripts parts', found: true },
      { category: 'macroscripts parts', found: true },
    ];
    expect(packages.nodes).toEqual([
      { version, valid: true, minYear: 2022, maxYear: 2027, components: { nodes } },
    ]);
    expect(problems.totalCount).toBe(0);
  });
});

it.runIf(hasPython)('has in Python what its MAXScript calls, and the same version', async () => {
  const found = (name: string, pattern: RegExp) =>
    [...textOf(name).matchAll(pattern)].map(([, word]) => word).sort();
  const { stdout } = await runPython([
    '-c',
    `import inspect, json, scenetrace_max as package
from scenetrace_max import actions, host, questions
own = [n for n, f in inspect.getmembers(host, inspect.isfunction) if f.__module__ == host.__name__]
print(json.dumps([[n for n in own if n[0] != "_"], sorted([actions.CHECK, *questions.QUESTIONS]), package.VERSION]))`,
  ]);
  expect(JSON.parse(stdout)).toEqual([
    found('Contents/startup.ms', /ScenetraceHost\.(\w+)/g),
    found('Contents/actions.mcr', /ScenetraceShow "(\w+)"/g),
    version,
  ]);
});

it.runIf(hasPython)('passes its unit tests', async () => {
  const { stderr } = await runPython(['-m', 'unittest']);
  expect(stderr).toMatch(/Ran [1-9]\d* tests.*\s+OK\s*$/);
});
