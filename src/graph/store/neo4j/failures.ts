import { Neo4jError } from 'neo4j-driver';
import { ScenetraceError, StoreUnavailableError } from '../../../errors.ts';
import { StoreMemoryError } from '../memory.ts';
import type { Address } from './address.ts';

/** Turns what a user can act on into an error that says how. Anything else is returned as it is. */
export function explained(cause: unknown, { location, credentials }: Address): unknown {
  if (!(cause instanceof Neo4jError)) return cause;
  const { code, message } = cause;

  if (/Security\.(Unauthorized|AuthenticationRateLimit)$/.test(code)) {
    const problem = credentials
      ? `refused the password of the user "${credentials.user}"`
      : 'needs a password';
    const text = `Neo4j at ${location} ${problem}. Check NEO4J_USERNAME and NEO4J_PASSWORD.`;
    return new ScenetraceError('STORE_ACCESS_DENIED', text, { cause });
  }
  if (code.startsWith('Neo.ClientError.Security.')) {
    const text = `Neo4j at ${location} denied access: ${message}`;
    return new ScenetraceError('STORE_ACCESS_DENIED', text, { cause });
  }
  if (code.endsWith('.DatabaseNotFound')) {
    const text = `Neo4j has no database for ${location}. Check the URL's path and NEO4J_DATABASE.`;
    return new ScenetraceError('STORE_INVALID', text, { cause });
  }
  if (isOutOfMemory(cause)) {
    const text = `Neo4j at ${location} has too little memory for this: ${message}`;
    return new StoreMemoryError(text, { cause });
  }
  if (cause.retryable || PASSING.test(code) || /acquisition timed out/i.test(message)) {
    const reason = /Caused by: (.*)/.exec(message)?.[1] ?? message.split(/\.\s/)[0];
    return new StoreUnavailableError(`Neo4j at ${location} is not available: ${reason}`, { cause });
  }
  return cause;
}

export function hasCode(error: unknown, code: RegExp): boolean {
  return error instanceof Neo4jError && code.test(error.code);
}

/** A limit that is reached during the commit comes as a failure of that, with the same words. */
export function isOutOfMemory(error: unknown): boolean {
  return (
    hasCode(error, /OutOfMemoryError$/) ||
    (error instanceof Neo4jError &&
      /memory\.transaction\.\S+ threshold reached/.test(error.message))
  );
}

const PASSING = /^Neo\.TransientError\.|\.(Terminated|LockClientStopped|TransactionTimedOut\w*)$/;
