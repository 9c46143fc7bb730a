import { ReadOnlyStoreError } from '../../../errors.ts';
import type { Address } from './address.ts';
import { hasCode } from './failures.ts';

/** From a role without the right, and from a database that is set to read-only. */
const REFUSED =
  /\.(Security\.Forbidden|WriteOnReadOnlyAccessDatabase|ForbiddenOnReadOnlyDatabase)$/;

export function isWriteRefusal(error: unknown): boolean {
  return hasCode(error, REFUSED) || (error instanceof Error && isWriteRefusal(error.cause));
}

/** Runs work that writes. `consequence` tells the user what it means that Neo4j refuses that. */
export async function ifAllowed<T>(
  { location, credentials }: Address,
  consequence: string,
  work: () => Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (!isWriteRefusal(cause)) throw cause;
    const who = credentials ? `the user "${credentials.user}"` : 'scenetrace';
    const message = `Neo4j at ${location} does not let ${who} write. ${consequence}`;
    throw new ReadOnlyStoreError(message, { cause });
  }
}
