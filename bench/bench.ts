import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startNeo4j, type Neo4jServer } from '../scripts/neo4j/server.ts';
import { missingTool } from '../scripts/neo4j/toolchain.ts';
import { toLocalPath } from '../src/paths/local-path.ts';
import { compile, Side, type Modules } from './side.ts';

export const ENGINES = ['SQLite', 'Neo4j'] as const;
export type Engine = (typeof ENGINES)[number];

export interface Settings {
  stores: readonly Engine[];
  scale: number;
  rounds: number;
  scenes?: string;
  profile?: string;
  /** A checkout of an earlier release, with its packages installed. */
  against?: string;
}

/** What the cases of one run share. `close` ends and deletes all that they made. */
export class Bench {
  readonly settings: Settings;
  readonly engines: readonly Engine[];
  readonly #folder = toLocalPath(realpathSync(mkdtempSync(join(tmpdir(), 'scenetrace-bench-'))));
  readonly #build: string;
  readonly #shared = new Map<string, unknown>();
  readonly #open: { close(): Promise<void> }[] = [];
  #stores = 0;

  constructor(settings: Settings) {
    this.settings = settings;
    const lacking = settings.stores.includes('Neo4j') && missingTool();
    if (lacking) console.error(`Neo4j is left out: ${lacking}.`);
    this.engines = settings.stores.filter((engine) => engine !== 'Neo4j' || !lacking);
    this.#build = compile();
  }

  scaled(count: number, least = 1): number {
    return Math.max(least, Math.round(count * this.settings.scale));
  }

  folder(name: string): string {
    mkdirSync(`${this.#folder}/${name}`, { recursive: true });
    return `${this.#folder}/${name}`;
  }

  /** Where an empty store can be opened. */
  async newStore(engine: Engine): Promise<{ location: string; close(): Promise<void> }> {
    if (engine === 'Neo4j') {
      const server: Neo4jServer = await startNeo4j({ large: true });
      this.#open.push(server);
      return { location: server.url, close: () => server.close() };
    }
    const folder = this.folder(`store-${this.#stores++}`);
    return { location: `${folder}/store.db`, close: async () => remove(folder) };
  }

  /** Gives `work` a new process with one module of sides/, and ends the process afterwards. */
  async inProcess<N extends keyof Modules, T>(
    name: N,
    work: (side: Side<N>) => Promise<T>,
    env?: NodeJS.ProcessEnv,
  ) {
    const side = new Side(this.#build, name, this.settings.profile, env);
    try {
      return await work(side);
    } finally {
      await side.close();
    }
  }

  /** Made for the first case that asks, and kept for the later ones. */
  once<T>(key: string, make: () => T): T {
    if (!this.#shared.has(key)) this.#shared.set(key, make());
    return this.#shared.get(key) as T;
  }

  async close(): Promise<void> {
    await Promise.all(this.#open.map((each) => each.close()));
    remove(this.#folder);
    remove(this.#build);
  }
}

export function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
