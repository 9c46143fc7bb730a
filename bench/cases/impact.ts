import { fileId } from '../../src/graph/model/ids.ts';
import type { Bench } from '../bench.ts';
import { ask } from '../client.ts';
import { count, duration, type Report } from '../report.ts';
import { check, percentile } from '../statistics.ts';
import { BY_ID, IMPACT, type Impact } from './queries.ts';
import { onEachServer } from './shared.ts';

/** Of all requests, the first third only warms up the server. */
const measured = (times: number[]) => times.slice(Math.floor(times.length / 3));

export function typicalImpact(bench: Bench, report: Report): Promise<void> {
  return onEachServer(bench, async ({ engine, library, url }) => {
    const [lookups, impacts, reached]: [number[], number[], number[]] = [[], [], []];
    const requests = bench.scaled(3000, 30);
    // No texture is asked about twice, nor looked up just before its impact.
    for (let number = 0; number < requests; number++) {
      const id = fileId(library.texture(requests + number + 1));
      const lookup = await ask<{ node: unknown }>(url, BY_ID, { id });
      check('the lookup found its file', lookup.data.node !== null, true);
      const { data, ms } = await ask<Impact>(url, IMPACT, { path: library.texture(number) });
      check('the texture has users', data.impact.nodes.length > 0, true);
      lookups.push(lookup.ms);
      impacts.push(ms);
      reached.push(data.impact.totalCount);
    }
    const at = (times: number[], share: number) => ({ ms: percentile(measured(times), share) });
    report.compare(
      `Impact of a typical texture over HTTP, 95th percentile, ${engine}`,
      at(impacts, 0.95),
      ['a lookup by id', at(lookups, 0.95)],
      { most: 3 },
    );
    report.note(
      `Typical impact, ${engine}: the median is ${duration(at(impacts, 0.5).ms)} for ` +
        `${percentile(reached, 0.5)} scenes, against ${duration(at(lookups, 0.5).ms)}.`,
    );
  });
}

export function hubImpact(bench: Bench, report: Report): Promise<void> {
  return onEachServer(bench, ({ engine, library, location, url }) =>
    bench.inProcess('traversal', async (bare) => {
      await bare.call('connect', location);
      const [baseline, ours]: [number[], number[]] = [[], []];
      for (let round = 0; round < 10 * bench.settings.rounds; round++) {
        const traversal = await bare.call('countUsers', fileId(library.hub));
        const { data, ms } = await ask<Impact>(url, IMPACT, { path: library.hub });
        check('scenes that the bare traversal reached', traversal.value, library.hubUsers);
        check('scenes that the impact counted', data.impact.totalCount, library.hubUsers);
        baseline.push(traversal.ms);
        ours.push(ms);
      }
      report.compare(
        `First page and count over HTTP, ${count(library.hubUsers)} scenes reached, ${engine}`,
        { ms: percentile(measured(ours), 0.5) },
        ['the bare traversal', { ms: percentile(measured(baseline), 0.5) }],
        { most: 2 },
      );
    }),
  );
}
