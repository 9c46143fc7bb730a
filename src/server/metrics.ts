import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Backend } from './backend.ts';

export type Metrics = ReturnType<typeof createMetrics>;

/** Gathered once for all servers of a process, since their collectors cannot be stopped. */
let processMetrics: Registry | undefined;

/** No label takes its value from a request, so the number of series is bounded. */
export function createMetrics(probes: Pick<Backend, 'status'> & { storeIsUp(): Promise<boolean> }) {
  if (!processMetrics) collectDefaultMetrics({ register: (processMetrics = new Registry()) });
  const registry = Registry.merge([processMetrics]);
  const registers = [registry];

  const gauge = (name: string, help: string, read: () => number | Promise<boolean>) =>
    new Gauge({
      name,
      help,
      registers,
      async collect() {
        this.set(Number(await read()));
      },
    });
  gauge('scenetrace_store_up', 'Whether the store answers.', probes.storeIsUp);
  gauge(
    'scenetrace_index_jobs_open',
    'Queued and running jobs of this server.',
    () => probes.status().openJobs,
  );
  gauge(
    'scenetrace_workers_resident_memory_bytes',
    'Of the worker processes together.',
    () => probes.status().workerBytes,
  );

  const requests = new Histogram({
    name: 'scenetrace_http_request_duration_seconds',
    help: 'How long requests took.',
    labelNames: ['route', 'status'],
    buckets: [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60],
    registers,
  });
  const errors = new Counter({
    name: 'scenetrace_errors_total',
    help: 'Responses that held an error with this code.',
    labelNames: ['code'],
    registers,
  });
  return { registry, requests, errors };
}
