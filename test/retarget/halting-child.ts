// Works on several libraries, halts each ahead of its own step, and then waits to be killed.
// One process for all the steps costs one start-up and not a hundred.
import { openStore } from '../../src/graph/store/open.ts';
import { Indexer } from '../../src/ingest/pipeline/indexer.ts';
import { applyRetarget, undoRetarget } from '../../src/retarget/index.ts';
import { intercepted, withoutHardLinks } from './interception.ts';

export interface Job {
  folder: string;
  location: string;
  id: string;
  action: 'apply' | 'undo';
  /** The number of a step, or the first of a kind. */
  haltAt: number | string;
  hasNoLinks?: boolean;
}

for (const job of JSON.parse(process.argv[2]!) as Job[]) {
  const { folder, location, id, action, haltAt, hasNoLinks } = job;
  const store = await openStore(location);
  const services = { store, indexer: new Indexer(store, { workers: 0 }) };
  const run = action === 'apply' ? applyRetarget : undoRetarget;
  let [count, isHalted] = [0, false];
  await new Promise<void>((halted, failed) => {
    intercepted(
      { folder, store },
      (step) => {
        // Steps may run side by side, and a kill stops them all.
        isHalted ||= haltAt === count++ || haltAt === step;
        if (isHalted) return new Promise(() => halted());
        if (hasNoLinks) return withoutHardLinks(step);
      },
      () => run(services, { name: 'child' }, id),
    ).then(() => failed(new Error(`It ended before step ${haltAt}.`)), failed);
  });
}
process.stdout.write('halted');
// Ends with the test, should that fail to kill it.
process.stdin.resume().on('end', () => process.exit(1));
