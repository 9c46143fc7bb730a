import type { Connection, Run } from './connection.ts';

/** One node: the format and the latest writes. Whoever changes the graph locks it first. */
export const META = 'ScenetraceStore';

/**
 * One node with two counters, which tell readers whether a commit is under way. Neo4j shows a
 * commit piece by piece, so they are set in transactions of their own, before it and after it.
 */
export const CLOCK = 'ScenetraceClock';

/** Waits for the lock, which is held until the transaction ends. Binds `meta`. */
export const LOCK = `MATCH (meta:${META}) SET meta.locked = true REMOVE meta.locked WITH meta`;

/** To be called with the lock held, just before the commit. Gives the number for `endCommit`. */
export function beginCommit(connection: Connection): Promise<number> {
  return connection.write(
    `MATCH (clock:${CLOCK}) SET clock.begun = clock.begun + 1 RETURN clock.begun`,
  );
}

export async function endCommit(connection: Connection, commit: number): Promise<void> {
  await connection.write(
    `MATCH (clock:${CLOCK}) WHERE clock.begun = $commit SET clock.ended = toInteger($commit)`,
    { commit },
  );
}

/** With the lock held no commit is under way, whatever a writer that died left on the clock. */
export async function settleClock(run: Run): Promise<void> {
  await run(`MATCH (clock:${CLOCK}) WHERE clock.ended < clock.begun SET clock.ended = clock.begun`);
}

/** Wraps a statement that returns `result`. Gives that, commits ended before and begun after. */
export function timed(text: string): string {
  return `CALL () { MATCH (before:${CLOCK}) RETURN max(before.ended) AS ended }
    CALL (ended) { ${text} }
    CALL (result) { MATCH (after:${CLOCK}) RETURN max(after.begun) AS begun }
    RETURN [result, ended, begun]`;
}
