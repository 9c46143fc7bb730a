import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../src/errors.ts';
import { Bench, ENGINES, type Settings } from './bench.ts';
import { coldIndex } from './cases/cold-index.ts';
import { command } from './cases/command.ts';
import { everydayQueries } from './cases/everyday-queries.ts';
import { hubImpact, typicalImpact } from './cases/impact.ts';
import { compressedScene, largeScene } from './cases/large-scene.ts';
import { load } from './cases/load.ts';
import { growth, reindex } from './cases/scaling.ts';
import { coldOnShare, largeOnShare, reindexOnShare } from './cases/share.ts';
import { shownImpact } from './cases/shown.ts';
import { storeSize } from './cases/store-size.ts';
import { Report } from './report.ts';

// `load` is last, because it leaves the library's index unfinished.
const cases = {
  cold: coldIndex,
  size: storeSize,
  large: largeScene,
  compressed: compressedScene,
  growth,
  reindex,
  'share-cold': coldOnShare,
  'share-large': largeOnShare,
  'share-reindex': reindexOnShare,
  impact: typicalImpact,
  hub: hubImpact,
  shown: shownImpact,
  everyday: everydayQueries,
  command,
  load,
};

const { only, ...settings } = new Command('npm run bench --')
  .description('Runs each case beside its baseline, and prints the results as Markdown.')
  .addOption(new Option('--only <case...>', 'run these cases').choices(Object.keys(cases)))
  .addOption(new Option('--stores <store...>').choices(ENGINES).default(ENGINES))
  .option('--scale <factor>', 'of all sizes and durations', positive, 1)
  .option('--rounds <count>', 'how often each short measurement is taken', positive, 3)
  .option('--scenes <folder>', 'real scenes for the cold index; only read', (path) => resolve(path))
  .option('--against <checkout>', 'an earlier release, for the cold index into Neo4j', (path) =>
    resolve(path),
  )
  .option('--profile <folder>', 'write a CPU profile of each process', (path) => resolve(path))
  .parse()
  .opts<Settings & { only?: string[] }>();

const bench = new Bench(settings);
const report = new Report(settings);
process.once('SIGINT', () => void bench.close().finally(() => process.exit(130)));
try {
  for (const [name, run] of Object.entries(cases)) {
    if (only && !only.includes(name)) continue;
    console.error(`${name} ...`);
    await run(bench, report).catch((error: unknown) => {
      console.error(error);
      report.note(`The case \`${name}\` FAILED: ${messageOf(error)}`);
      process.exitCode = 1;
    });
  }
  console.log(report.markdown());
} finally {
  await bench.close();
}

function positive(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}
