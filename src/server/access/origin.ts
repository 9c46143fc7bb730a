import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { ServerOptions } from '../options.ts';
import { badSetting, Refusal } from '../refusal.ts';
import type { Guard, Handler } from '../route.ts';

/** Refuses what a page of another origin sends, unless that origin is listed. Programs name none. */
export function originGuard({ corsOrigins = [], tokens = [] }: ServerOptions): Guard {
  const listed = new Set(corsOrigins.map(checkedOrigin));
  if (listed.has('*') && tokens.length === 0) {
    throw badSetting('The CORS origin "*" would open the API to every web page. Set tokens first.');
  }
  return ({ headers }, response) => {
    const { origin } = headers;
    response.setHeader('vary', 'Origin, Accept');
    if (origin !== undefined && (listed.has(origin) || listed.has('*'))) {
      response.setHeader('access-control-allow-origin', origin);
    } else if (!isFromHere(headers)) {
      const message = `Pages of ${origin ?? 'other sites'} may not use this API. See --cors-origin.`;
      throw new Refusal(403, 'ORIGIN_NOT_ALLOWED', message);
    }
  };
}

export function isPreflight({ method }: IncomingMessage): boolean {
  return method === 'OPTIONS';
}

/** After the guard, which has decided whether the origin is let in. */
export const answerPreflight: Handler = ({ headers }, response) => {
  response.writeHead(204, {
    'access-control-allow-methods': 'GET, POST',
    'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
    'access-control-max-age': '600',
  });
  response.end();
};

function isFromHere({ origin, host, 'sec-fetch-site': site }: IncomingHttpHeaders): boolean {
  // Only the browser sets this. It also comes with images and scripts, which name no origin.
  if (site !== undefined) return site === 'same-origin' || site === 'none';
  if (origin === undefined) return true;
  // The scheme is not compared, since a proxy may have ended TLS.
  return URL.canParse(origin) && new URL(origin).host === host?.toLowerCase();
}

function checkedOrigin(text: string): string {
  if (text === '*') return text;
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin;
  throw badSetting(`A CORS origin has the form https://HOST[:PORT], but one is "${text}".`);
}
