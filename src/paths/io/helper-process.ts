import { spawn, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { workerEntry } from '../../worker-entry.ts';
import type { calls } from './calls.ts';

export interface Request {
  id: number;
  name: keyof typeof calls;
  args: unknown[];
}

export interface Answer {
  id: number;
  value?: unknown;
  error?: Pick<NodeJS.ErrnoException, 'message' | 'code' | 'syscall'>;
}

const THREADS = 64;
const IDLE_MS = 5000;

const ENTRY = workerEntry(import.meta.url, {
  source: 'source-disk-helper.js',
  bundled: 'disk-helper.js',
});

/**
 * A process that has many calls to the disk in flight. Node makes only four at once, and only the
 * environment that a process starts with can raise that on every system.
 */
export class HelperProcess {
  /** `lost` when it could not start, or ended unasked. */
  state: 'running' | 'retired' | 'lost' = 'running';
  readonly #child: ChildProcess;
  readonly #waiting = new Map<number, (answer: Answer | null) => void>();
  readonly #idle = setTimeout(() => this.#retireIfIdle(), IDLE_MS).unref();
  #sent = 0;

  constructor() {
    this.#child = spawn(process.execPath, [fileURLToPath(ENTRY)], {
      env: { ...process.env, UV_THREADPOOL_SIZE: String(THREADS) },
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      serialization: 'advanced',
      windowsHide: true,
    })
      .on('message', (answer: Answer) => this.#settle(answer))
      .on('error', () => this.#end('lost'))
      .on('exit', () => this.#end('lost'));
  }

  /** Null when the process is lost before it answers. */
  ask(name: Request['name'], args: unknown[]): Promise<Answer | null> {
    if (!this.#child.connected) return Promise.resolve(null);
    return new Promise((settle) => {
      if (this.#waiting.size === 0) this.#keepAlive('ref');
      this.#waiting.set(this.#sent, settle);
      this.#child.send({ id: this.#sent++, name, args } satisfies Request);
    });
  }

  #settle(answer: Answer): void {
    this.#waiting.get(answer.id)?.(answer);
    this.#waiting.delete(answer.id);
    if (this.#waiting.size > 0) return;
    this.#keepAlive('unref');
    this.#idle.refresh();
  }

  #keepAlive(how: 'ref' | 'unref'): void {
    this.#child[how]();
    this.#child.channel?.[how]();
  }

  #retireIfIdle(): void {
    if (this.#waiting.size === 0) this.#end('retired');
  }

  #end(state: 'retired' | 'lost'): void {
    if (this.state !== 'running') return;
    this.state = state;
    if (this.#child.connected) this.#child.disconnect();
    for (const settle of this.#waiting.values()) settle(null);
    this.#waiting.clear();
  }
}
