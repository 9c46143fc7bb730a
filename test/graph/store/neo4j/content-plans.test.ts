import { afterAll, beforeAll, expect, it } from 'vitest';
import { buildScene } from '../../../../examples/sample/builder/index.ts';
import { countStatement } from '../../../../src/graph/store/neo4j/reads.ts';
import type { Cypher } from '../../../../src/graph/store/neo4j/statement.ts';
import { libraryOn, type Library } from '../../../support/library.ts';
import { cypherResult, describeNeo4j, emptyNeo4jStore } from '../../../support/neo4j.ts';
import { tempFolder, type Files } from '../../../support/temp.ts';

const SCENES = 150;

function scene(n: number) {
  const isOdd = n === 7;
  const values = {
    asset_name: `asset${n}`,
    [`only${n}`]: 1,
    bones: { type: 'maxObjectTab' as const, value: [isOdd ? null : `Thing${n}`] },
  };
  return buildScene({
    summary: false,
    objects: [
      {
        name: `Thing${n}`,
        class: isOdd ? 'VRayLight' : 'Box',
        attributes: [{ name: `Stamp${n}`, values }],
      },
    ],
  });
}

describeNeo4j('searches of contents', () => {
  let library: Library;
  const statements: Cypher[] = [];

  beforeAll(async () => {
    const files: Files = {};
    for (let n = 0; n < SCENES; n++) files[`s${n}.max`] = scene(n);
    const store = await emptyNeo4jStore();
    library = libraryOn(store, tempFolder(files));
    await library.index();
    const count = store.count.bind(store);
    store.count = (kind, where) => (
      statements.push(countStatement(kind, where)),
      count(kind, where)
    );
  }, 120_000);
  afterAll(() => library.close());

  it.each([
    'scenesWith(attribute: { parameter: "asset_name", value: "asset7" })',
    'scenesWith(attribute: { parameter: "only7" })',
    'scenesWith(attribute: { definition: "Stamp7" })',
    'scenesWith(plugin: "V-Ray")',
    'scenesWith(object: "Thing7")',
    'scenesWith(script: "Stamp7 ")',
    'objects(className: "VRayLight")',
    'objects(attribute: { value: "asset7" })',
    'weakReferences(dangling: true)',
  ])('finds %s without a scan', async (field) => {
    expect((await library.query(`{ it: ${field} { totalCount } }`)).it.totalCount).toBe(1);
    const { text, parameters } = statements.at(-1)!;
    const hitsOf = (step: any): number =>
      step.children.reduce((sum: number, child: any) => sum + hitsOf(child), step.dbHits);
    const { summary } = await cypherResult(`PROFILE ${text}`, parameters);
    expect(hitsOf(summary.profile)).toBeLessThan(SCENES);
  });
});
