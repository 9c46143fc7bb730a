import { availableParallelism } from 'node:os';
import neo4j from 'neo4j-driver';
import { OURS } from '../../src/graph/store/neo4j/patterns.ts';
import { remove, type Bench } from '../bench.ts';
import { writeScenes } from '../data/copies.ts';
import { count, duration, type Figure, type Report } from '../report.ts';
import { compile, Side } from '../side.ts';
import { check, inTurns } from '../statistics.ts';
import { contentsOf, index, indexAfresh } from './shared.ts';

export async function coldIndex(bench: Bench, report: Report): Promise<void> {
  const { scenes: given, rounds } = bench.settings;
  const folder = given ?? bench.folder('copies');
  const kind = given ? 'scenes of the given folder' : writeScenes(folder, bench.scaled(2000, 10));
  const visit = () => bench.inProcess('baselines', (side) => side.call('visitScenes', folder));

  // Brings the files into the system's cache, where the first side would otherwise pay for it.
  const { scenes, chunks, failed } = (await visit()).value;
  if (scenes === 0) throw new Error(`${folder} holds no .max file`);
  const [baseline, ours, alone] = await inTurns(
    rounds,
    visit,
    () => indexAfresh(bench, { folder }),
    () => indexAfresh(bench, { folder, workers: 0 }),
  );
  if (!given) check('every copy was read', ours.value.scenesRead >= scenes, true);

  const name = `Cold index of ${count(scenes)} ${kind} into SQLite`;
  report.compare(name, ours, ['`cfb` and a visit of each chunk', baseline], { most: 3 });
  report.compare(
    `The same, on ${availableParallelism()} cores`,
    ours,
    ['without workers', alone],
    null,
  );
  report.note(
    `Cold index: ${duration(ours.cpuMs)} of CPU time against the baseline's ` +
      `${duration(baseline.cpuMs)} for ${count(chunks)} chunks. Unreadable scenes: ` +
      `${ours.contents.unreadable} for scenetrace, ${failed} for the baseline.`,
  );

  if (bench.engines.includes('Neo4j')) {
    const { first, warm } = await intoNeo4j(bench, ours.contents.references, (location) =>
      index(bench, { location, folder }),
    );
    report.compare('The same into Neo4j', warm, ['SQLite', ours], null);
    report.compare('The same into a Neo4j that has just started', first, ['SQLite', ours], null);
    const { against } = bench.settings;
    if (against) {
      const build = compile(against);
      const earlier = await intoNeo4j(bench, null, async (location) => {
        const side = new Side(build, 'indexing');
        return side.call('index', { location, folder }).finally(() => side.close());
      }).finally(() => remove(build));
      report.compare('Cold index into Neo4j', warm, ['the earlier release', earlier.warm], {
        most: 0.6,
      });
      report.compare('The same, just started', first, ['the earlier release', earlier.first], null);
    }
  }
  if (!given) remove(folder);
}

/** Twice on a new server: a studio's has long since compiled its hot code and planned these statements. */
async function intoNeo4j(
  bench: Bench,
  references: number | null,
  run: (location: string) => Promise<Figure>,
) {
  const { location, close } = await bench.newStore('Neo4j');
  const first = await run(location);
  await empty(location);
  const warm = await run(location);
  if (references !== null)
    check('references in Neo4j', (await contentsOf(bench, location)).references, references);
  await close();
  return { first, warm };
}

async function empty(url: string): Promise<void> {
  const driver = neo4j.driver(url, undefined, { telemetryDisabled: true });
  try {
    await driver.session().run(`MATCH (n:${OURS}) CALL (n) { DETACH DELETE n } IN TRANSACTIONS`);
  } finally {
    await driver.close();
  }
}
