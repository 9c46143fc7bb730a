import { ScenetraceError } from '../../../errors.ts';

export const TOKEN_VARIABLE = 'SCENETRACE_TOKEN';

/** The API's URL, from that or from the server's address. No error repeats what may be a secret. */
export function apiUrl(given: string): URL {
  if (/[@?]/.test(given)) {
    throw bad(`may hold neither credentials nor parameters. A token goes in ${TOKEN_VARIABLE}`);
  }
  const text = /^[a-z][a-z\d+.-]*:\/\//i.test(given) ? given : `http://${given}`;
  const url = !/^[\\/.]/.test(given) && URL.canParse(text) ? new URL(text) : null;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw bad('must have the form http[s]://HOST[:PORT]. A file or a Neo4j URL goes in --store');
  }
  url.hash = '';
  url.pathname = url.pathname.replace(/\/(graphql\/)?$/, '/graphql');
  return url;
}

/** No flag or file takes it: others can read a command line, and files get checked in. */
export function tokenOfEnvironment(): string | undefined {
  const token = process.env[TOKEN_VARIABLE]?.trim();
  if (!token || /^[!-~]+$/.test(token)) return token || undefined;
  throw new ScenetraceError(
    'BAD_SETTING',
    `${TOKEN_VARIABLE}: a token has only ASCII letters, digits and signs.`,
  );
}

function bad(cause: string): ScenetraceError {
  return new ScenetraceError('BAD_SETTING', `The server's address ${cause}.`);
}
