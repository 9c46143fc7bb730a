import { randomInt } from 'node:crypto';
import { int } from 'neo4j-driver';
import pLimit from 'p-limit';
import { ScenetraceError, StoreUnavailableError } from '../../../errors.ts';
import { incompleteError, isImporting } from '../format.ts';
import type { Connection, Run } from './connection.ts';
import { beginCommit, endCommit, LOCK } from './meta.ts';
import type { Step } from './writes.ts';

/** How many writes back a retry can tell whether its earlier try was committed. */
const REMEMBERED = 200;

/** Takes the lock and signs the write. */
const SIGN = `${LOCK}
  SET meta.writes = meta.writes + 1, meta.latest = [$token] + meta.latest[..${REMEMBERED - 1}]
  RETURN [meta.format, meta.writes]`;

/** Applies each write once and whole, one at a time among all processes. */
export class Writer {
  readonly #connection: Connection;
  readonly #format: number;
  // Writes would wait for the lock anyway; here they do so without holding a connection.
  readonly #inTurn = pLimit(1);

  constructor(connection: Connection, format: number) {
    this.#connection = connection;
    this.#format = format;
  }

  write(steps: readonly Step[]): Promise<void> {
    return this.#inTurn(async () => {
      const token = randomInt(2 ** 48 - 1);
      let sent: { write: number; commit: number } | undefined;

      const commit = await this.#connection.transaction(async (run) => {
        if (sent && (await this.#wasCommitted(run, token, sent.write))) return sent.commit;
        const write = await this.#apply(run, token, steps);
        sent = { write, commit: await beginCommit(this.#connection) };
        return sent.commit;
      });
      // The write stands even if this fails; the next reader then puts the clock right.
      await endCommit(this.#connection, commit).catch(() => undefined);
    });
  }

  /** Sends all statements without waiting, then fails with the first thing that went wrong. */
  async #apply(run: Run, token: number, steps: readonly Step[]): Promise<number> {
    const [signed, ...outcomes] = await Promise.allSettled([
      run<[number, number] | undefined>(SIGN, { token: int(token) }),
      ...steps.map(({ text, parameters }) => run<number>(text, parameters)),
    ]);
    if (signed.status === 'rejected') throw signed.reason;
    if (signed.value?.[0] !== this.#format) {
      if (signed.value && [signed.value[0], this.#format].some(isImporting))
        throw incompleteError(this.#connection.address.location);
      throw new ScenetraceError(
        signed.value ? 'STORE_TOO_NEW' : 'STORE_INVALID',
        `${this.#connection.address.location} was ${signed.value ? 'upgraded' : 'erased'} since ` +
          'it was opened, so nothing was written. Restart with a current scenetrace.',
      );
    }
    outcomes.forEach((outcome, index) => {
      if (outcome.status === 'rejected') throw outcome.reason;
      steps[index]?.check?.(outcome.value);
    });
    return signed.value[1];
  }

  /** The connection broke during a commit, which the server may have carried out all the same. */
  async #wasCommitted(run: Run, token: number, write: number): Promise<boolean> {
    const [writes, latest] = await run<[number, number[]]>(
      `${LOCK} RETURN [meta.writes, meta.latest]`,
    );
    if (latest.includes(token)) return true;
    if (writes - write < REMEMBERED) return false;
    throw new StoreUnavailableError(
      `The connection to ${this.#connection.address.location} broke during a write, which was ` +
        'kept either whole or not at all.',
    );
  }
}
