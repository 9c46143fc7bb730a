import type { Option } from 'commander';
import { changedAnything, type IndexReport } from '../../../ingest/run.ts';
import { DEFAULT_INTERVAL_MS, DEFAULT_SETTLE_MS, Watcher } from '../../../ingest/watch/watcher.ts';
import { toLocalPath } from '../../../paths/local-path.ts';
import { DEFAULT_CACHE_TTL_MS } from '../../../resolvers/core/context.ts';
import { stopSignal } from '../../../server/stop-signal.ts';
import { quantity } from '../../../text/quantity.ts';
import type { Session } from '../../session/session.ts';
import { Setting } from '../../settings/setting.ts';
import { reportLine, type Indexed } from './indexing.ts';

const MAX_SECONDS = 86_400;

/** Times are in seconds. */
export interface WatchingOptions {
  watch?: boolean;
  poll?: boolean;
  pollInterval?: number;
  settle?: number;
}

export const watchingOptions = (): Option[] => [
  new Setting('--watch', 'keep the graph current as files change'),
  new Setting('--poll', 'with --watch: walk at intervals, for a share that sends no events'),
  new Setting(
    '--poll-interval <seconds>',
    `the pause between two such walks (default: ${DEFAULT_INTERVAL_MS / 1000})`,
    { parse: seconds(0.1) },
  ),
  new Setting(
    '--settle <seconds>',
    `how long a watched file must stay unchanged before it is read (default: ${DEFAULT_SETTLE_MS / 1000})`,
    { parse: seconds(0.01) },
  ),
];

export const cacheTtlOption = (): Option =>
  new Setting(
    '--cache-ttl <seconds>',
    `how long resolvePath keeps listings and answers (default: ${DEFAULT_CACHE_TTL_MS / 1000})`,
    { parse: seconds(0) },
  );

/** With `--watch`: of the folders just indexed, reachable or not; with null, of the store's. */
export function watchSettings(indexed: Indexed | null, options: WatchingOptions) {
  if (!options.watch) return undefined;
  const folders = indexed && [
    ...indexed.reports.map(({ folder }) => folder),
    ...indexed.errors.map(({ folder }) => toLocalPath(folder)),
  ];
  return {
    folders: folders ?? undefined,
    poll: options.poll,
    intervalMs: options.pollInterval && options.pollInterval * 1000,
    settleMs: options.settle && options.settle * 1000,
  };
}

/** Prints each change until SIGINT or SIGTERM. */
export async function watchUntilStopped(
  session: Session,
  indexed: Indexed,
  options: WatchingOptions,
): Promise<void> {
  const { stopped } = stopSignal();
  const watcher = new Watcher(await session.services(), {
    ...watchSettings(indexed, options),
    onReport(report) {
      if (changedAnything(report))
        session.out.result({ json: report, text: () => [changeLine(report)] });
    },
    onNotice: (message) => session.out.note(message),
  });
  session.out.note('Watching for changes. Ctrl+C stops it.');
  await stopped;
  await watcher.close();
}

function changeLine(report: IndexReport): string {
  const { scenesResolved: count } = report;
  return reportLine(report) + (count > 0 ? ` ${quantity(count, 'scene')} resolved again.` : '');
}

function seconds(min: number): (text: string) => number {
  return (text) => {
    const value = /^\d*\.?\d+$/.test(text) ? Number(text) : NaN;
    if (value >= min && value <= MAX_SECONDS) return value;
    throw new Error(`"${text}" is not a number of seconds from ${min} to ${MAX_SECONDS}.`);
  };
}
