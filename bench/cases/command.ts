import { spawnSync } from 'node:child_process';
import { copyFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from '../../scripts/bundle/bundle.ts';
import type { Bench } from '../bench.ts';
import { count, duration, type Report } from '../report.ts';
import { check, percentile } from '../statistics.ts';
import { index, indexedLibrary, libraryOf } from './shared.ts';

const ROOT = join(import.meta.dirname, '../..');

/** `scenetrace uses FILE` as it is installed, from the start of its process to the end. */
export async function command(bench: Bench, report: Report): Promise<void> {
  const folder = bench.folder('installed');
  copyFileSync(join(ROOT, 'package.json'), `${folder}/package.json`);
  symlinkSync(join(ROOT, 'node_modules'), `${folder}/node_modules`, 'junction');
  await bundle(`${folder}/dist/cli`);
  // NODE_EXTRA_CA_CERTS alone can double the baseline.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(NODE|SCENETRACE)_/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), XDG_CACHE_HOME: folder, LOCALAPPDATA: folder };
  const run = (...args: string[]) => {
    const start = performance.now();
    const { stdout } = spawnSync(process.execPath, args, { cwd: folder, env, encoding: 'utf8' });
    return { ms: performance.now() - start, stdout };
  };

  const tenth = libraryOf(bench, 'tenth');
  const { location } = await bench.newStore('SQLite');
  await index(bench, { location, folder: tenth.folder, mappings: tenth.mappings });
  const stores = [{ library: tenth, location }, await indexedLibrary(bench, 'SQLite')];

  for (const { library, location } of stores) {
    const [baseline, ours]: [number[], number[]] = [[], []];
    for (let round = 0; round <= bench.scaled(10) * bench.settings.rounds; round++) {
      baseline.push(run('-e', '0').ms);
      const { ms, stdout } = run(
        'dist/cli/main.js',
        'uses',
        library.texture(round),
        '--store',
        location,
      );
      check('the texture has users', /^Used by \d+ files?\.$/m.test(stdout), true);
      ours.push(ms);
    }
    const median = (times: number[]) => ({ ms: percentile(times.slice(1), 0.5) });
    report.compare(
      `\`scenetrace uses FILE\`, whole process, among ${count(library.files)} files`,
      median(ours),
      ['`node -e 0`', median(baseline)],
      { most: 4 },
    );
    if (library === tenth)
      report.note(
        `The first \`uses\`, which fills the code cache, takes ${duration(ours[0] ?? NaN)}.`,
      );
  }
}
