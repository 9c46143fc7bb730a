import { readFileSync } from 'node:fs';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const SHARES_NEO4J = /\bdescribe(Stores|Neo4j)\(/;
/** The server then forgets its plans, and the files that follow would wait for them again. */
const CHANGES_NEO4J_SCHEMA = /\bDROP (INDEX|CONSTRAINT)\b/;
/** Such files are slow whatever their size, by which Vitest guesses in a fresh clone. */
const STARTS_PROCESSES = /node:child_process|\b(startNeo4j|supervise|runCli|visit)\(/;

/** Files take turns on Neo4j, so they are spread evenly among those that can run meanwhile. */
export class FileOrder extends BaseSequencer {
  override async sort(unsorted: TestSpecification[]) {
    const files = await super.sort(unsorted);
    const take = (test: (file: TestSpecification) => boolean) => {
      const taken = files.filter(test);
      for (const file of taken) files.splice(files.indexOf(file), 1);
      return taken;
    };
    const matching = (pattern: RegExp) =>
      take(({ moduleId }) => pattern.test(readFileSync(moduleId, 'utf8')));

    // Each of these ends its worker, which loses nothing at the start.
    const isolated = take(({ project }) => project.config.isolate);
    const last = matching(CHANGES_NEO4J_SCHEMA);
    const onNeo4j = matching(SHARES_NEO4J);
    const slow = matching(STARTS_PROCESSES);
    // Neo4j's turns take longest, so the slow files must not hold them up all at the start.
    const spread = interleaved([onNeo4j, 1], [slow, 0.8], [files, 1]);
    return [...isolated, ...spread, ...last];
  }
}

/** Each list is spread evenly over the first `share` of the whole. */
function interleaved<T>(...lists: [list: T[], share: number][]): T[] {
  return lists
    .flatMap(([list, share]) =>
      list.map((item, index) => ({ item, place: (share * index) / list.length })),
    )
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);
}
