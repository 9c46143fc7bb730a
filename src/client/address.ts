/**
 * Where the API may be, the likelier place first. An address that does not end in `graphql` is that
 * of the server, or one at which a proxy or a gateway has the API itself. Only asking can tell.
 */
export function apiAddresses(given: string | URL): [string, ...string[]] {
  const url = withScheme(String(given).trim());
  const { origin, path, rest } = partsOf(url);
  if (/(^|\/)graphql\/?$/.test(path)) return [url];
  const below = `${origin}${path.replace(/\/$/, '')}/graphql${rest}`;
  return path === '' || path === '/' ? [below, url] : [url, below];
}

/** Beside the API, under whatever prefix a proxy gives it. */
export function archiveAddress(api: string): string {
  const { origin, path } = partsOf(api);
  return `${origin}${(path || '/').replace(/[^/]+\/?$/, '')}archive`;
}

/** Whether no API got the request, so that even a mutation can be sent elsewhere. */
export function missedApi({ ok, status, headers }: Response): boolean {
  if (ok) return headers.get('content-type')?.startsWith('text/html') ?? false;
  return status === 404 || status === 405;
}

/** Without a port, `name/graphql` is an address relative to a web page. */
function withScheme(url: string): string {
  const port = /^(?:\[[^\]]+\]|[^/:?#]+):(\d+)(?:[/?#]|$)/.exec(url)?.[1];
  return port ? `${port === '443' ? 'https' : 'http'}://${url}` : url;
}

/** `URL` would refuse a relative address. */
function partsOf(url: string) {
  const [, origin = '', path = '', rest = ''] =
    /^((?:[\w+.-]+:)?\/\/[^/?#]*)?([^?#]*)(.*)$/s.exec(url) ?? [];
  return { origin, path, rest };
}
