import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ROUND_TRIP_MS = 2;

export interface Traffic {
  requests: number;
  bytes: number;
  /** Requests in the longest chain of which each waited for the one before. */
  roundTrips: number;
}

/** Makes folders answer like a network share, for the processes that are given its environment. */
export class SlowShare {
  readonly #library: string;
  readonly #counters: string;

  private constructor(library: string, counters: string) {
    this.#library = library;
    this.#counters = counters;
  }

  /** Compiles slow-share.c into a folder; or says what is lacking for that. */
  static build(folder: string): SlowShare | string {
    if (process.platform !== 'linux') return 'it is simulated only on Linux';
    const library = join(folder, 'slow-share.so');
    const source = join(import.meta.dirname, 'slow-share.c');
    const { error, status, stderr } = spawnSync('cc', [
      '-shared',
      '-fPIC',
      '-o',
      library,
      source,
      '-ldl',
    ]);
    if (error) return 'it needs a C compiler, `cc`';
    if (status !== 0) return `slow-share.c does not compile here: ${stderr.toString().trim()}`;
    return new SlowShare(library, join(folder, 'counters'));
  }

  /** `work` starts its processes with the environment that it is given. One at a time. */
  async measure<T extends object>(
    folder: string,
    work: (env: NodeJS.ProcessEnv) => Promise<T>,
  ): Promise<T & { traffic: Traffic }> {
    writeFileSync(this.#counters, Buffer.alloc(24));
    const result = await work({
      LD_PRELOAD: this.#library,
      SHARE_FOLDER: folder,
      SHARE_MICROSECONDS: String(1000 * ROUND_TRIP_MS),
      SHARE_COUNTERS: this.#counters,
      // With io_uring, libuv would go round the shim.
      UV_USE_IO_URING: '0',
    });
    const counters = readFileSync(this.#counters);
    const counter = (index: number) => Number(counters.readBigUInt64LE(8 * index));
    if (counter(0) === 0) throw new Error('No request went through the slow share.');
    return {
      ...result,
      traffic: { requests: counter(0), bytes: counter(1), roundTrips: counter(2) },
    };
  }
}
