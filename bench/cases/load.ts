import { fileId } from '../../src/graph/model/ids.ts';
import { messageOf } from '../../src/errors.ts';
import type { Bench } from '../bench.ts';
import { ask } from '../client.ts';
import type { Library } from '../data/library.ts';
import { count, duration, megabytes, times, type Report } from '../report.ts';
import { check, percentile } from '../statistics.ts';
import { BY_ID, DEPENDENCIES, IMPACT, MISSING, REFERENCES, SCENES, USED_BY } from './queries.ts';
import { onEachServer } from './shared.ts';

const CLIENTS = 50;

/** Memory has levelled off if the last third's peak is no more than this times the peak before. */
const LEVEL = 1.1;

/** Clients that never pause, while the same process reads the whole library again. */
export function load(bench: Bench, report: Report): Promise<void> {
  return onEachServer(bench, async ({ engine, library, url, server }) => {
    const ms = bench.scaled(60_000, 2000);
    const [answers, errors]: [number[], string[]] = [[], []];
    let [indexing, sent] = [true, 0];
    const client = async () => {
      while (indexing) {
        await ask(url, ...requestOf(library, sent++)).then(
          (answer) => answers.push(answer.ms),
          (error: unknown) => errors.push(messageOf(error)),
        );
      }
    };
    await server.call('startIndexing', library.folder);
    const [{ value }] = await Promise.all([
      server.call('watchIndexing', ms).finally(() => (indexing = false)),
      ...Array.from({ length: CLIENTS }, client),
    ]);
    check('requests were answered', answers.length > 0, true);

    const third = Math.ceil(value.memory.length / 3);
    const before = Math.max(...value.memory.slice(0, -third));
    const last = Math.max(...value.memory.slice(-third));
    report.add({
      name: `${CLIENTS} clients for ${ms / 1000} s during an index, ${engine}`,
      ours: `${errors.length} errors; last third: ${megabytes(last)}`,
      baseline: `peak before that: ${megabytes(before)}`,
      ratio: times(last / before),
      target: {
        text: `no errors, at most ${LEVEL}x`,
        met: errors.length === 0 && value.filesRead > 0 && last <= LEVEL * before,
      },
    });
    report.note(
      `${CLIENTS} clients, ${engine}: ${count(answers.length)} answers while the index read ` +
        `${count(value.filesRead)} files. Median ${duration(percentile(answers, 0.5))}, 95th ` +
        `percentile ${duration(percentile(answers, 0.95))}, slowest ${duration(percentile(answers, 1))}.` +
        (errors[0] ? ` The first error: ${errors[0].replace(/\s+/g, ' ')}` : ''),
    );
  });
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
