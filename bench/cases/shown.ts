import type { Bench } from '../bench.ts';
import { ask } from '../client.ts';
import { Library } from '../data/library.ts';
import { count, type Report } from '../report.ts';
import { check, percentile } from '../statistics.ts';
import { IMPACT, type Impact } from './queries.ts';
import { index, onServer } from './shared.ts';

const SHOWN = IMPACT.replace('path: $path', 'path: $path, shownOnly: true');

export async function shownImpact(bench: Bench, report: Report): Promise<void> {
  const library = new Library(
    bench.folder('library-objects'),
    bench.scaled(100) * 10,
    true,
  ).write();
  const { folder, mappings } = library;
  const textures = Array.from({ length: bench.scaled(1500, 30) }, (_, n) => library.texture(n));
  const hub = Array<string>(10 * bench.settings.rounds).fill(library.hub);

  for (const engine of bench.engines) {
    const { location, close } = await bench.newStore(engine);
    await index(bench, { location, folder, mappings });
    await onServer(bench, location, async (url) => {
      for (const [name, paths] of Object.entries({
        'a typical texture': textures,
        'the most used texture': hub,
      })) {
        const [plain, shown] = await bothWays(url, paths);
        // Each scene has one whole XRef scene, so the most used texture shows wherever it is used.
        check(
          'only typical textures are hidden somewhere',
          shown.total < plain.total,
          paths !== hub,
        );
        check('some scenes show a texture', shown.total > 0, true);
        report.compare(
          `\`shownOnly\` impact of ${name}, ${count(shown.scenes)} of ${count(plain.scenes)} scenes, ${engine}`,
          shown,
          ['the plain impact', plain],
          { most: 2 },
        );
      }
    });
    await close();
  }
}

/** Medians. The sides take turns in going first, and the first third only warms up. */
async function bothWays(url: string, paths: readonly string[]) {
  const sides = [IMPACT, SHOWN].map((query) => ({
    query,
    times: [] as number[],
    counts: [] as number[],
  }));
  for (const [at, path] of paths.entries()) {
    for (const side of at % 2 === 0 ? sides : sides.toReversed()) {
      const { data, ms } = await ask<Impact>(url, side.query, { path });
      if (at >= paths.length / 3) side.times.push(ms);
      side.counts.push(data.impact.totalCount);
    }
  }
  const [plain, shown] = sides.map(({ times, counts }) => ({
    ms: percentile(times, 0.5),
    scenes: percentile(counts, 0.5),
    total: counts.reduce((sum, each) => sum + each),
  }));
  if (!plain || !shown) throw new Error('A side is lacking');
  return [plain, shown] as const;
}
