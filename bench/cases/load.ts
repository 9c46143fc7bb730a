import { fileId } from '../../src/graph/model/ids.ts';
import { messageOf } from '../../src/errors.ts';
import type { Bench } from '../bench.ts';
import { ask } from '../client.ts';
import type { Library } from '../data/library.ts';
import { count, duration, megabytes, times, type Report } from '../report.ts';
import { check, percentile } from '../statistics.ts';
import { BY_ID, DEPENDENCIES, IMPACT, MISSING, REFERENCES, SCENES, USED_BY } from './queries.ts';
import { startIndex, type RunningIndex } from './running-index.ts';
import { onEachServer, type Served } from './shared.ts';
import { duringIndex, nestedQueries, slowQueries, Waits } from './waits.ts';

const CLIENTS = 50;

/** Memory has levelled off if the last third's peak is no more than this times the peak before. */
const LEVEL = 1.1;

/** What a small query waits for: first behind each kind of long work, then in a crowd. */
export async function load(bench: Bench, report: Report): Promise<void> {
  const waits = new Waits();
  await nestedQueries(bench, waits);
  await onEachServer(bench, async (served) => {
    await slowQueries(served, waits);
    const index = await startIndex(served.url, served.library.folder);
    await duringIndex(bench, served, waits);
    await crowd(bench, report, served, index);
  });
  waits.addTo(report);
}

/** Clients that never pause, while the server reads the whole library again. */
async function crowd(bench: Bench, report: Report, served: Served, index: RunningIndex) {
  const { engine, library, url, server } = served;
  const ms = bench.scaled(60_000, 1000);
  const [answers, errors]: [number[], string[]] = [[], []];
  const [end, readBefore] = [performance.now() + ms, index.filesRead()];
  let sent = 0;
  const client = async () => {
    while (performance.now() < end) {
      await ask(url, ...requestOf(library, sent++)).then(
        (answer) => answers.push(answer.ms),
        (error: unknown) => errors.push(messageOf(error)),
      );
    }
  };
  await server.call('takeMemory');
  await Promise.all(Array.from({ length: CLIENTS }, client));
  const { value: memory } = await server.call('takeMemory');
  const filesRead = (await index.stop()) - readBefore;
  check('requests were answered', answers.length > 0, true);

  const third = Math.ceil(memory.length / 3);
  const before = Math.max(...memory.slice(0, -third));
  const last = Math.max(...memory.slice(-third));
  report.add({
    name: `${CLIENTS} clients for ${ms / 1000} s during an index, ${engine}`,
    ours: `${errors.length} errors; last third: ${megabytes(last)}`,
    baseline: `peak before that: ${megabytes(before)}`,
    ratio: times(last / before),
    target: {
      text: `no errors, at most ${LEVEL}x`,
      met: errors.length === 0 && filesRead > 0 && last <= LEVEL * before,
    },
  });
  report.note(
    `${CLIENTS} clients, ${engine}: ${count(answers.length)} answers while the index read ` +
      `${count(filesRead)} files. Median ${duration(percentile(answers, 0.5))}, 95th ` +
      `percentile ${duration(percentile(answers, 0.95))}, slowest ${duration(percentile(answers, 1))}.` +
      (errors[0] ? ` The first error: ${errors[0].replace(/\s+/g, ' ')}` : ''),
  );
}

function requestOf(library: Library, number: number): [query: string, variables?: object] {
  const [texture, shot] = [library.texture(number), library.shot(number)];
  if (number % 500 === 499) return [IMPACT, { path: library.hub }];
  const mix: [string, object?][] = [
    [BY_ID, { id: fileId(texture) }],
    [IMPACT, { path: texture }],
    [USED_BY, { path: texture }],
    [REFERENCES, { path: shot }],
    [DEPENDENCIES, { path: shot }],
    [SCENES],
    [MISSING],
  ];
  return mix[number % mix.length] ?? [SCENES];
}
