import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../../src/errors.ts';
import { openStore } from '../../src/graph/store/open.ts';
import { Indexer } from '../../src/ingest/pipeline/indexer.ts';
import { startServer } from '../../src/server/server.ts';
import { stopSignal } from '../../src/server/stop-signal.ts';

import { ask, type Endpoint } from './ask.ts';
import { writeTrackedProject } from './project.ts';
import { FILES_A_SHOT_LACKS, SHOTS_THAT_BREAK, SHOTS_THAT_SHOW } from './queries.ts';
import { startSupergraph } from './supergraph.ts';

const cleanUps: (() => unknown)[] = [];
try {
  await main();
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 2;
} finally {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      host: { type: 'string' },
      port: { type: 'string', default: '4100' },
      store: { type: 'string' },
    },
  });
  const { stopped } = stopSignal();
  const { SCENETRACE_URL: url, SCENETRACE_TOKEN: token } = process.env;
  const scenetrace = url ? { url, token } : await serveSample(values.store);
  const gateway = await startSupergraph(scenetrace, {
    host: values.host,
    port: Number(values.port),
  });
  cleanUps.push(gateway.close);

  for (const query of url ? [] : [SHOTS_THAT_BREAK, SHOTS_THAT_SHOW, FILES_A_SHOT_LACKS]) {
    console.log(`${query.split('\n')[0]}\n${JSON.stringify(await ask(gateway, query))}\n`);
  }
  console.log(`scenetrace: ${scenetrace.url}\nGateway: ${gateway.url} (Ctrl+C stops it)`);
  await stopped;
}

async function serveSample(location: string | undefined): Promise<Endpoint> {
  const home = mkdtempSync(join(tmpdir(), 'scenetrace-federation-'));
  cleanUps.push(() => rmSync(home, { recursive: true, force: true }));
  const { folder, mappings } = writeTrackedProject(join(home, 'harbor'));

  const store = await openStore(location ?? join(home, 'graph.db'));
  const indexer = new Indexer(store, { workers: 0 });
  cleanUps.push(() => indexer.close().then(() => store.close()));
  await indexer.index(folder, { settings: { mappings } });
  // The folder is deleted at the end, so a store that lasts must not keep it.
  if (location) cleanUps.push(() => indexer.forget(folder));

  const server = await startServer({ store, indexer }, { port: 0 });
  cleanUps.push(server.close);
  return server;
}
