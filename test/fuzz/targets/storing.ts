import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { File, Problem } from '../../../src/graph/model/files.ts';
import { openSqliteStore } from '../../../src/graph/store/sqlite/open.ts';
import { Indexer } from '../../../src/ingest/pipeline/indexer.ts';
import { verdict } from '../harness/oracle.ts';
import type { Target } from '../harness/target.ts';
import { otherFileTargets } from './other-files.ts';
import { write, type Files } from './reading.ts';
import { sceneTargets } from './scenes.ts';

const FILES_PER_STORE = 25;

/** Each link that the API promises is followed, so a row that is absent is an error. */
const EVERYTHING = `{
  scenes(first: 50) { nodes {
    release layers namespaces thumbnail renderer { name } totals { vertices faces }
    problems { code } customStreams { nodes { name } } plugins { totalCount } classes { totalCount }
    references { nodes { storedPath target { path } uses { nodes { place } } objects { totalCount } } }
    objects { nodes {
      name className parent { name } material { name } bones { name } modifiers { name }
      userProperties { name value }
    } }
    materials { nodes { name inputs { totalCount } references { type } } }
    customAttributes { nodes { definition { name } owner parameters { name type value } } }
    weakReferences { nodes { index target { name } attribute { owner } } }
    xrefItems { nodes { status reference { type } proxy { sourceName } } }
    containers {
      object { name } currentAlternateIndex definitions { type } alternateDefinitions { type }
    }
    scripts { nodes { name } } dependencies { totalCount }
  } }
  assets { nodes { path image { width height bitDepth } package { name } } }
  includes { nodes { line status } }
}`;

const objects = sceneTargets.filter(({ name }) => name === 'objects');
const SOURCES = [...sceneTargets, ...otherFileTargets, ...Array(10).fill(objects).flat()];

export const storingTarget: Target<Files[]> = {
  name: 'store',
  quickRuns: 3,
  allocationMiB: 129,
  make: (random) =>
    Array.from({ length: FILES_PER_STORE }, () => random.pick(SOURCES).make(random)),
  check: (inputs, folder) => checkStoring(inputs, folder, EVERYTHING),
};

/** Indexes each input as a subfolder, twice: the second run replaces rows and compares them. */
export async function checkStoring(inputs: Files[], folder: string, query?: string) {
  const library = `${folder}/library`;
  inputs.forEach((files, position) => {
    mkdirSync(`${library}/${position}`, { recursive: true });
    write(files, `${library}/${position}`);
  });
  const store = await openSqliteStore(`${folder}/store.db`, { checkLinks: true });
  const indexer = new Indexer(store, { workers: 0 });
  try {
    await indexer.index(library);
    if (query) {
      await indexer.index(library, { force: true });
      const { executeLocally } = await import('../../../src/resolvers/execute.ts');
      const caller = { name: 'fuzzer', writeRefusal: null };
      const { errors } = await executeLocally({ store, indexer }, caller, query);
      assert(!errors, JSON.stringify(errors?.slice(0, 2)));
    }
    const outcome = verdict(await store.find(Problem));
    assert.equal(await store.count(File, { pending: { present: true } }), 0, 'Work is left.');
    return query ? 'ok' : outcome;
  } finally {
    await indexer.close();
    await store.close();
  }
}
