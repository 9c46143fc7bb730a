// What the command line tells a server of itself, in one header of each request.

export const OPTIONS_HEADER = 'scenetrace-options';
/** On each answer to such a request. A server of release 0.1 would pass over the options. */
export const APPLIED_HEADER = 'scenetrace-options-applied';

export interface ClientOptions {
  /** Who acts, where no token tells. */
  login?: string;
  /** The same, but a token of another name is refused. */
  user?: string;
  /** Each `FROM=TO`. They serve only to understand path arguments. */
  map?: string[];
  /** Refuse changes, whatever the token allows. */
  readOnly?: boolean;
  /** How often to send a space while the answer is worked out. */
  keepAliveMs?: number;
}

export function formatClientOptions({ map = [], ...others }: ClientOptions): string {
  const given = Object.entries(others).filter(([, value]) => value);
  return new URLSearchParams([
    ...given.map(([name, value]): [string, string] => [name, String(value)]),
    ...map.map((mapping): [string, string] => ['map', mapping]),
  ]).toString();
}

export function parseClientOptions(header: string | string[] | undefined): ClientOptions {
  if (header === undefined) return {};
  const values = new URLSearchParams(String(header));
  return {
    login: values.get('login') ?? undefined,
    user: values.get('user') ?? undefined,
    map: values.getAll('map'),
    readOnly: values.has('readOnly'),
    keepAliveMs: Number(values.get('keepAliveMs')) || undefined,
  };
}
