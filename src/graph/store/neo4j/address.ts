import { ScenetraceError } from '../../../errors.ts';

export interface Address {
  /** Fit to print, and enough to open the store again. */
  location: string;
  driverUrl: string;
  /** The user's home database when undefined. */
  database: string | undefined;
  credentials: { user: string; password: string } | null;
}

export function addressOf(location: string, env: NodeJS.ProcessEnv): Address {
  // Tested on the text, since a password with a slash in it does not parse as one.
  if (/@|[?&;#](password|pass|pwd)=/i.test(location)) {
    throw invalid('must not hold credentials. Set NEO4J_USERNAME and NEO4J_PASSWORD instead');
  }
  const url = URL.canParse(location) ? new URL(location) : null;
  if (!url?.hostname || !/^(\/[\w.-]*\/?)?$/.test(url.pathname)) {
    throw invalid('must have the form neo4j://HOST[:PORT][/DATABASE]');
  }
  if (url.search && url.protocol.startsWith('bolt')) {
    throw invalid('can have a routing context (after "?") only with neo4j://, not with bolt://');
  }

  const server = `${url.protocol}//${url.host}`;
  const database = url.pathname.replaceAll('/', '') || env.NEO4J_DATABASE || undefined;
  const user = env.NEO4J_USERNAME || env.NEO4J_USER || 'neo4j';
  return {
    location: `${server}${database ? `/${database}` : ''}${url.search}`,
    driverUrl: server + url.search,
    database,
    credentials: env.NEO4J_PASSWORD ? { user, password: env.NEO4J_PASSWORD } : null,
  };
}

function invalid(problem: string): ScenetraceError {
  return new ScenetraceError('STORE_INVALID', `The Neo4j URL ${problem}.`);
}
