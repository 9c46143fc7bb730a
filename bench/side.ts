import { execFileSync, fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Measured, Reply } from './sides/main.ts';

export interface Modules {
  baselines: typeof import('./sides/baselines.ts');
  indexing: typeof import('./sides/indexing.ts');
  reading: typeof import('./sides/reading.ts');
  serving: typeof import('./sides/serving.ts');
  traversal: typeof import('./sides/traversal.ts');
}

type Arguments<F> = F extends (...args: infer A) => unknown ? A : never;
type Result<F> = F extends (...args: never[]) => infer R ? Awaited<R> : never;

/** One side of a comparison: compiled code in a process of its own, so its memory is its own. */
export class Side<N extends keyof Modules> {
  readonly #child: ChildProcess;
  readonly #exit: Promise<unknown[]>;

  constructor(build: string, module: N, profiles?: string, env?: NodeJS.ProcessEnv) {
    this.#child = fork(join(build, 'bench/sides/main.js'), [module], {
      env: { ...process.env, ...env },
      execArgv: profiles ? ['--cpu-prof', `--cpu-prof-dir=${profiles}`] : [],
    });
    this.#exit = once(this.#child, 'exit');
  }

  /** One call at a time. */
  async call<F extends keyof Modules[N] & string>(
    name: F,
    ...args: Arguments<Modules[N][F]>
  ): Promise<Measured<Result<Modules[N][F]>>> {
    this.#child.send({ name, args });
    const [reply] = (await Promise.race([
      once(this.#child, 'message'),
      this.#exit.then(([code, signal]) => [{ error: `its process ended (${signal ?? code})` }]),
    ])) as [Reply<Result<Modules[N][F]>>];
    if ('error' in reply) throw new Error(`${name}: ${reply.error}`);
    return reply;
  }

  async close(): Promise<void> {
    if (this.#child.connected) this.#child.disconnect();
    await this.#exit;
  }
}

/** Compiles the product and the sides into a new folder, from which node_modules is found. */
export function compile(checkout = join(import.meta.dirname, '..')): string {
  const cache = join(checkout, '.cache');
  mkdirSync(cache, { recursive: true });
  const build = mkdtempSync(join(cache, 'bench-'));
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const project = join(checkout, 'bench/tsconfig.build.json');
  execFileSync(process.execPath, [tsc, '-p', project, '--outDir', build], { stdio: 'inherit' });
  return build;
}
