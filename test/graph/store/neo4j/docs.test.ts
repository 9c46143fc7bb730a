import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { writeSampleProject } from '../../../../examples/sample/write-project.ts';
import { kinds } from '../../../../src/graph/model/index.ts';
import { libraryOn, type Library } from '../../../support/library.ts';
import { cypher, describeNeo4j, emptyNeo4jStore } from '../../../support/neo4j.ts';
import { tempFolder } from '../../../support/temp.ts';

const page = readFileSync(new URL('../../../../docs/neo4j.md', import.meta.url), 'utf8');
const examples = [...page.matchAll(/```cypher\r?\n(.*?)```/gs)].map(([, text]) => text!);

it('docs/neo4j.md names every label and relationship', () => {
  const names = kinds.flatMap(({ name, fields, subLabels }) => [
    name,
    ...Object.values(subLabels?.labels ?? {}),
    ...Object.values(fields).flatMap(({ relationship }) => relationship?.type ?? []),
  ]);
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

describeNeo4j('the Cypher in docs/neo4j.md', () => {
  let library: Library;
  let texture: string;
  beforeAll(async () => {
    const project = writeSampleProject(tempFolder());
    texture = project.texture;
    library = libraryOn(await emptyNeo4jStore(), project.folder);
    await library.index({ settings: { mappings: project.mappings } });
  });
  afterAll(() => library.close());

  it.each(examples)('returns rows, example %#', async (text) => {
    expect(await cypher(text), text).not.toEqual([]);
  });

  it('gives the same impact as the API', async () => {
    const rows = await cypher(examples.find((text) => text.includes('AS depth'))!);
    expect(rows.map(({ depth, path }) => `${depth} ${path.split('/').at(-1)}`)).toEqual(
      await library.impact(texture),
    );
  });
});
