import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { JAVA, serverJars } from './toolchain.ts';

export interface ServerOptions {
  /** A free one by default. */
  port?: number;
  /** Where the data is kept. By default a temporary folder, which `close` removes. */
  folder?: string;
  /** For the user `neo4j`, at least 8 characters. Without one there is no authentication. */
  password?: string;
  /** More memory and the optimising compiler, at the price of a slower start: for benchmarks. */
  large?: boolean;
  /** More lines for neo4j.conf. */
  settings?: Record<string, string>;
}

export interface Neo4jServer {
  readonly url: string;
  /** Keeps the port and the data for `start`. `kill` is a crash rather than a shutdown. */
  stop(options?: { kill?: boolean }): Promise<void>;
  start(): Promise<void>;
  close(): Promise<void>;
}

const LAUNCHER = fileURLToPath(new URL('Launcher.java', import.meta.url));

const SHORT_RUN_FLAGS = [
  '-Xmx2g',
  '-Xmn256m',
  '-XX:MetaspaceSize=256m',
  '-XX:+UseSerialGC',
  // The optimising compiler costs more than it saves in a few minutes.
  '-XX:TieredStopAtLevel=1',
  // Without that compiler the default is 48 MB, which the Cypher planner fills.
  '-XX:ReservedCodeCacheSize=256m',
  // Checking the bytecode of Neo4j's own classes is a good part of the start.
  '-XX:+UnlockDiagnosticVMOptions',
  '-XX:-BytecodeVerificationRemote',
];

/** Small graphs are emptied and refilled all the time, and planning is most of the wait. */
const PLAN_ONCE = {
  'dbms.cypher.min_replan_interval': '1h',
  'server.memory.query_cache.per_db_cache_num_entries': 10_000,
  // Otherwise a statement is planned again for each order of magnitude of each list and text.
  'internal.cypher.use_parameter_size': false,
  // And again after its tenth run, for a compiler that Community Edition does not have.
  'internal.cypher.expression_recompilation_limit': 2 ** 31 - 1,
};

/** A real Neo4j with Bolt on loopback. It ends when this process does. */
export async function startNeo4j(options: ServerOptions = {}): Promise<Neo4jServer> {
  const jars = await serverJars();
  const port = options.port ?? (await freePort());
  const folder = options.folder ?? mkdtempSync(join(tmpdir(), 'scenetrace-neo4j-'));
  mkdirSync(folder, { recursive: true });
  const [settings, classpath] = [join(folder, 'neo4j.conf'), join(folder, 'classpath.args')];
  writeFileSync(settings, settingsOf(port, options));
  // In a file, since it is longer than a Windows command line may be.
  writeFileSync(classpath, `-cp "${jars.join(delimiter).replaceAll('\\', '/')}"`);

  const tuning = options.large ? ['-Xmx3g', '-XX:+UseParallelGC'] : SHORT_RUN_FLAGS;
  let child: ChildProcessWithoutNullStreams | undefined;

  const server: Neo4jServer = {
    url: `bolt://127.0.0.1:${port}`,
    async start() {
      child = spawn(JAVA, [...tuning, `@${classpath}`, LAUNCHER, folder, settings], {
        env: { ...process.env, LAUNCHER_PASSWORD: options.password },
      });
      await ready(child);
    },
    async stop({ kill = false } = {}) {
      if (!child?.pid || child.exitCode !== null || child.signalCode !== null) return;
      const exited = once(child, 'exit');
      if (kill) child.kill('SIGKILL');
      else child.stdin.end();
      await exited;
    },
    async close() {
      await server.stop({ kill: !options.folder });
      if (!options.folder) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
  try {
    await server.start();
  } catch (error) {
    await server.close();
    throw error;
  }
  return server;
}

function settingsOf(port: number, { password, large, settings }: ServerOptions): string {
  return Object.entries({
    'server.bolt.enabled': true,
    'server.bolt.listen_address': `127.0.0.1:${port}`,
    'server.bolt.advertised_address': `127.0.0.1:${port}`,
    'server.bolt.telemetry.enabled': false,
    'server.http.enabled': false,
    'server.https.enabled': false,
    'dbms.usage_report.enabled': false,
    'dbms.security.auth_enabled': password !== undefined,
    'server.memory.pagecache.size': large ? '2g' : '256m',
    ...(large ? {} : PLAN_ONCE),
    'db.tx_log.preallocate': false,
    'db.tx_log.rotation.retention_policy': 'keep_none',
    ...settings,
  })
    .map(([name, value]) => `${name}=${value}\n`)
    .join('');
}

function ready(child: ChildProcessWithoutNullStreams): Promise<void> {
  return new Promise((resolve, reject) => {
    let output = '';
    const collect = (chunk: Buffer) => {
      output = (output + chunk.toString()).slice(-20_000);
      if (/^READY/m.test(output)) resolve();
    };
    child.stdout.on('data', collect);
    child.stderr.on('data', collect);
    child.on('error', reject);
    child.on('close', () => {
      const causes = output.split('\n').filter((line) => !line.startsWith('\t'));
      reject(new Error(`Neo4j did not start:\n${causes.join('\n')}`));
    });
  });
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
