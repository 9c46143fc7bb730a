import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { executeCodegen } from '@graphql-codegen/cli';
import { expect, it } from 'vitest';
import config from '../../codegen.ts';
import { tempFolder, writeFiles } from '../support/temp.ts';
import { pagedNames } from './operations.ts';

const root = join(import.meta.dirname, '../..');
const textOf = (path: string) => readFileSync(join(root, path), 'utf8');
const manual = textOf('docs/clients.md');

it('has generated code that is current (npm run codegen)', async () => {
  const { result, error } = await executeCodegen({ ...config, cwd: root, silent: true });
  expect(error).toBeNull();
  expect(result.map(({ filename }) => filename).sort()).toEqual(
    Object.keys(config.generates).sort(),
  );
  expect(
    result
      .filter(({ filename, content }) => content !== textOf(filename))
      .map(({ filename }) => filename),
  ).toEqual([]);
});

it('imports nothing from outside its folder at run time', () => {
  const files = readdirSync(join(root, 'src/client'), { recursive: true, encoding: 'utf8' }).filter(
    (name) => name.endsWith('.ts'),
  );
  const imports = files.flatMap((name) =>
    [
      ...textOf(`src/client/${name}`).matchAll(/^(?:import|export) (?!type )[^;]*? from '(.*?)'/gm),
    ].map(([, source]) => source!),
  );
  expect(imports).toContain('./client.ts');
  expect(imports.filter((source) => !source.startsWith('./'))).toEqual([]);
});

it('names every operation in the manual', () => {
  const names = [
    ...textOf('src/client/generated/operations.ts').matchAll(/^export const (\w+)Document /gm),
  ].map(([, name]) => name);
  expect(names).toContain('Impact');
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

it("gives types to the manual's examples, to the items of every list, and to a query of one's own by its steps", () => {
  const blocks = (language: string) =>
    [...manual.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(
      ([, code]) => code!,
    );
  const examples = blocks('ts');
  const codegen = examples.pop();
  const project = tempFolder({
    'package.json': '{ "type": "module" }',
    'codegen.ts': codegen!,
    'node_modules/scenetrace/schema/api.graphql': textOf('schema/api.graphql'),
    'src/heaviest.graphql': blocks('graphql')[0]!,
    'src/main.ts': `${examples.join('')}
      import { HeaviestDocument } from './queries.ts';
      for await (const scene of client.items(HeaviestDocument, {}, (data) => data.scenes)) {
        const size: number | null = scene.size;
        // @ts-expect-error It was not selected.
        scene.name;
      }
      // @ts-expect-error It needs a path.
      await client.request(ImpactDocument);
      await client.request('{ historyLimit }');
      for await (const scene of client.items(HeaviestDocument)) scene.size satisfies number | null;
      // @ts-expect-error It needs a path.
      client.items(ImpactDocument);`,
    'src/items.ts': `import * as api from 'scenetrace/client';
      declare const client: api.Client;
      type IsTyped<Item> = [Item] extends [never] ? false : unknown extends Item ? false : true;
      ${pagedNames
        .map(
          (name) => `for await (const item of client.items(api.${name}Document, null as never))
            true satisfies IsTyped<typeof item>;`,
        )
        .join('\n')}`,
  });
  for (const name of ['@graphql-codegen', '@graphql-typed-document-node', '@types', 'graphql']) {
    symlinkSync(join(root, 'node_modules', name), join(project, 'node_modules', name), 'junction');
  }
  const paths = { 'scenetrace/client': [join(root, 'src/client/index.ts')] };
  const { compilerOptions } = JSON.parse(textOf('tsconfig.json'));
  writeFiles(project, {
    'tsconfig.json': JSON.stringify({
      compilerOptions: { ...compilerOptions, paths },
      include: ['src'],
    }),
  });

  const run = (script: string) =>
    execFileSync(process.execPath, [join(root, 'node_modules', script)], {
      cwd: project,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  run('@graphql-codegen/cli/esm/bin.js');
  expect(run('typescript/bin/tsc')).toBe('');
});
