import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse, validate } from 'graphql';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { writeSampleProject } from '../examples/sample/write-project.ts';
import { addCommands, createProgram } from '../src/cli/program.ts';
import { schema } from '../src/resolvers/schema.ts';
import { libraryOn, type Library } from './support/library.ts';
import { examples, pages, queries, root, textOf } from './support/manual.ts';
import { describeStores } from './support/stores.ts';
import { tempFolder } from './support/temp.ts';

it.each(examples)('has a valid example $number in $page', ({ source }) => {
  expect(validate(schema, parse(source))).toEqual([]);
});

it.each(pages)('links only to files that exist from %s', (page) => {
  const links = [...textOf(page).matchAll(/\]\((?!\w+:|#)([^)#]+)/g)].map(([, target]) => target!);
  expect(links.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});

it('lists every page in the README', () => {
  expect(pages.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
});

it('documents every command and flag', async () => {
  const program = await addCommands(createProgram());
  const manual = pages.map(textOf).join('\n');
  const flags = [program, ...program.commands].flatMap(({ options }) =>
    options.map(({ long }) => long!),
  );
  expect(flags.filter((flag) => !manual.includes(flag))).toEqual([]);
  const commands = textOf('docs/command-line.md');
  expect(
    program.commands
      .map((command) => command.name())
      .filter((name) => !commands.includes(`\`${name}`)),
  ).toEqual([]);
});

describeStores('the example queries', (engine) => {
  let library: Library;
  beforeAll(async () => {
    const { folder, mappings } = writeSampleProject(tempFolder());
    library = libraryOn(await engine.create(), folder);
    await library.index({ settings: { mappings } });
  });
  afterAll(() => library.close());

  it.each(queries)('answers example $number in $page on the sample', async ({ source }) => {
    expect(Object.values(await library.query(source))).not.toContain(null);
  });
});
