import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { writeSampleProject } from '../../../../examples/sample/write-project.ts';
import { kinds } from '../../../../src/graph/model/index.ts';
import { openStore } from '../../../../src/graph/store/open.ts';
import { libraryOn, type Library } from '../../../support/library.ts';
import { cypher, describeNeo4j, emptyNeo4jStore, neo4jUrl } from '../../../support/neo4j.ts';
import { tempFolder } from '../../../support/temp.ts';

const page = readFileSync(new URL('../../../../docs/neo4j.md', import.meta.url), 'utf8');
const examples = [...page.matchAll(/```cypher\r?\n(.*?)```/gs)].map(([, text]) => text!);

it('docs/neo4j.md names every label and relationship', () => {
  const names = kinds.flatMap(({ name, fields, subLabels }) => [
    name,
    ...Object.values(subLabels?.labels ?? {}),
    ...Object.values(fields).flatMap(
      ({ relationship, shortcut, copy }) =>
        relationship?.type ?? shortcut?.type ?? copy?.name ?? [],
    ),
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
    await library.query(
      `mutation { checkOut(path: "${project.folder}/props/barrel.max") { user } }`,
    );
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

  it('has the same in a store that is migrated from format 1', async () => {
    const added = () =>
      cypher(`MATCH (n:Scenetrace)
        WITH n, [(n)-[:OF_CLASS|LOCKS]->(other) | other.id] AS others
        WHERE others <> [] OR n.values IS NOT NULL OR n.maxClassId IS NOT NULL
        RETURN n.id, others, n.values, n.maxClassId ORDER BY n.id`);
    const fresh = await added();
    await cypher('MATCH (:Scenetrace)-[added:OF_CLASS|LOCKS]->() DELETE added');
    await cypher('MATCH (n:Scenetrace) REMOVE n.values, n.maxClassId');
    await cypher('MATCH (meta:ScenetraceStore) SET meta.format = 1');
    await (await openStore(neo4jUrl())).close();
    expect(await added()).toEqual(fresh);
  });
});
