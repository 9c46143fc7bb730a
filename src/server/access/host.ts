import { BlockList, isIP } from 'node:net';
import { DEFAULT_HOST, type ServerOptions } from '../options.ts';
import { badSetting, Refusal } from '../refusal.ts';
import type { Guard } from '../route.ts';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

/**
 * Against DNS rebinding: a page that points its own name at this machine still sends that name.
 * On a network such a page has no token, so any name will do there unless some are listed.
 */
export function hostGuard({ host = DEFAULT_HOST, allowedHosts = [] }: ServerOptions): Guard {
  const allowed = new Set([nameIn(host), ...allowedHosts.map(checkedName)]);
  const isLocal = isLoopback(host);
  return ({ headers }) => {
    const name = nameIn(headers.host ?? '');
    if (name !== null) {
      if (isLoopback(name) || allowed.has(name)) return;
      if (!isLocal && (isIP(name) || allowedHosts.length === 0)) return;
    }
    const message = `This server does not answer as "${headers.host ?? ''}". See --allowed-host.`;
    throw new Refusal(403, 'HOST_NOT_ALLOWED', message);
  };
}

export function isLoopback(host: string): boolean {
  const family = isIP(host);
  if (family === 0) return host.toLowerCase() === 'localhost';
  return LOOPBACK.check(host, family === 6 ? 'ipv6' : 'ipv4');
}

/** Without port, brackets or final dot; null when it is not a host. */
function nameIn(authority: string): string | null {
  const url = `http://${authority}`;
  if (/[\s/\\@?#*]/.test(authority) || !URL.canParse(url)) return null;
  return new URL(url).hostname.replace(/^\[|\]$|\.$/g, '');
}

function checkedName(text: string): string {
  const name = nameIn(text.trim());
  if (name) return name;
  throw badSetting(`An allowed host is a name such as assets.example.com, but one is "${text}".`);
}
