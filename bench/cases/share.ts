// The index of folders that answer like a network share.
import { realpathSync, writeFileSync } from 'node:fs';
import { remove, type Bench } from '../bench.ts';
import { writeScenes } from '../data/copies.ts';
import { modelledScene } from '../data/modelled-scene.ts';
import { count, duration, megabytes, type Report } from '../report.ts';
import { SlowShare, type Traffic } from '../slow-share.ts';
import { check, inTurns } from '../statistics.ts';
import { index, indexAfresh, indexedLibrary } from './shared.ts';

const LARGE = { bytes: 2 ** 30, objects: 5000, maps: 200, roundTrips: 500 };
const PARALLEL_STATS = 64;

export const coldOnShare = onShare(async (bench, report, share) => {
  const { scenes: given, rounds } = bench.settings;
  const folder = given ? realpathSync(given) : bench.folder('copies');
  const kind = given ? 'scenes of the given folder' : writeScenes(folder, bench.scaled(2000, 10));
  const [local, ours] = await inTurns(
    rounds,
    () => indexAfresh(bench, { folder }),
    () => share.measure(folder, (env) => indexAfresh(bench, { folder }, env)),
  );
  if (!given) remove(folder);
  check('contents from the share', JSON.stringify(ours.contents), JSON.stringify(local.contents));
  const name = `Cold index of ${count(ours.value.scenesRead)} ${kind} on the slow share`;
  report.compare(name, ours, ['the local disk', local], { most: 2 });
  report.note(`Cold index on the slow share: ${describe(ours.traffic)}.`);
});

export const largeOnShare = onShare(async (bench, report, share) => {
  const folder = bench.folder('modelled');
  const [objects, maps] = [bench.scaled(LARGE.objects), bench.scaled(LARGE.maps)];
  const size = write(
    `${folder}/large.max`,
    modelledScene(bench.scaled(LARGE.bytes), objects, maps),
  );
  const ours = await share.measure(folder, (env) => indexAfresh(bench, { folder }, env));
  remove(folder);
  check('references of the large scene', ours.contents.references, maps);
  const { bytes, roundTrips } = ours.traffic;
  report.add({
    name: `Index run over a scene of ${count(objects)} meshes on the slow share`,
    ours: `${duration(ours.ms)}; ${describe(ours.traffic)}`,
    baseline: `the file: ${megabytes(size)}`,
    ratio: `${((100 * bytes) / size).toFixed(1)}%`,
    target: {
      text: `under 5%, at most ${LARGE.roundTrips} round trips`,
      met: bytes < 0.05 * size && roundTrips <= LARGE.roundTrips,
    },
  });
});

export const reindexOnShare = onShare(async (bench, report, share) => {
  const { library, location } = await indexedLibrary(bench, 'SQLite');
  const { folder, files } = library;
  const statAll = (env: NodeJS.ProcessEnv) =>
    bench.inProcess(
      'baselines',
      async (side) => {
        await side.call('rememberFiles', folder);
        return side.call('statRemembered', PARALLEL_STATS);
      },
      { ...env, UV_THREADPOOL_SIZE: String(PARALLEL_STATS) },
    );
  const [baseline, ours] = await inTurns(
    bench.settings.rounds,
    () => share.measure(folder, statAll),
    () => share.measure(folder, (env) => index(bench, { location, folder }, env)),
  );
  check('files looked at', baseline.value, files);
  const { added, changed, removed, scenesRead } = ours.value;
  check('changes found', added + changed + removed + scenesRead, 0);
  const name = `Re-index of ${count(files)} unchanged files on the slow share`;
  report.compare(name, ours, [`${PARALLEL_STATS} parallel stats`, baseline], { most: 1.5 });
  report.note(`Re-index on the slow share: ${describe(ours.traffic)}.`);
});

function onShare(run: (bench: Bench, report: Report, share: SlowShare) => Promise<void>) {
  return async (bench: Bench, report: Report): Promise<void> => {
    const share = bench.once('slow share', () => {
      const built = SlowShare.build(bench.folder('slow-share'));
      if (typeof built === 'string') report.note(`The slow share is left out: ${built}.`);
      return built;
    });
    if (typeof share !== 'string') await run(bench, report, share);
  };
}

function write(path: string, bytes: Buffer): number {
  writeFileSync(path, bytes);
  return bytes.length;
}

function describe({ requests, roundTrips, bytes }: Traffic): string {
  return `${count(requests)} requests in ${count(roundTrips)} round trips, ${megabytes(bytes)} read`;
}
