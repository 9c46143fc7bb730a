import { ScenetraceError } from '../../errors.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { openDownload } from '../../retarget/index.ts';
import { Refusal } from '../refusal.ts';
import type { Handler } from '../route.ts';

const STATUSES: Record<string, number> = {
  AMBIGUOUS_ID: 400,
  BAD_USER_INPUT: 400,
  NOT_INDEXED: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
};

/** Streams the archive of a collect. An error on the way cuts the connection. */
export function archiveRoute(store: GraphStore): Handler {
  return async ({ method, url = '' }, response) => {
    if (method !== 'GET') {
      throw new Refusal(405, 'METHOD_NOT_ALLOWED', 'An archive is fetched by GET.', {
        allow: 'GET',
      });
    }
    const id = new URLSearchParams(url.split('?')[1]).get('plan');
    if (!id) throw new Refusal(400, 'BAD_USER_INPUT', 'Name a collect: /archive?plan=ID.');
    try {
      const download = await openDownload(store, id);
      response.writeHead(200, {
        'content-type': 'application/zip',
        'content-disposition': attachment(download.fileName),
        'access-control-expose-headers': 'content-disposition',
      });
      await download.writeTo(response);
    } catch (error) {
      if (error instanceof ScenetraceError) {
        const status = STATUSES[error.code];
        if (status) throw new Refusal(status, error.code, error.message);
      }
      const hasLeft = (error as NodeJS.ErrnoException).code === 'ERR_STREAM_PREMATURE_CLOSE';
      if (!hasLeft) throw error;
    }
  };
}

/** RFC 6266: a plain name for old clients, and the real one in UTF-8. */
function attachment(name: string): string {
  const safe = name.replace(/[\p{Cc}\p{Cf}\p{Cs}\\/:*?"<>|]/gu, '_');
  const encoded = encodeURIComponent(safe).replace(
    /['()]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename="${safe.replace(/[^\w. -]/g, '_')}"; filename*=UTF-8''${encoded}`;
}
