import { PassThrough } from 'node:stream';
import { ScenetraceError } from '../../errors.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { openDownload } from '../../retarget/index.ts';
import { leavingSignal, sendAnswer, type Answer } from '../exchange.ts';
import { busy, Refusal } from '../refusal.ts';
import type { Handler } from '../route.ts';

export const MAX_DOWNLOADS = 4;

const STATUSES: Record<string, number> = {
  AMBIGUOUS_ID: 400,
  BAD_USER_INPUT: 400,
  NOT_INDEXED: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
};

/** Streams the archive of a collect. An error on the way cuts the connection. */
export function archiveRoute(
  archive: (planId: string, left: AbortSignal) => Promise<Answer>,
): Handler {
  let downloads = 0;
  return async ({ method, url = '' }, response) => {
    if (method !== 'GET') {
      throw new Refusal(405, 'METHOD_NOT_ALLOWED', 'An archive is fetched by GET.', {
        allow: 'GET',
      });
    }
    const id = new URLSearchParams(url.split('?')[1]).get('plan');
    if (!id) throw new Refusal(400, 'BAD_USER_INPUT', 'Name a collect: /archive?plan=ID.');
    if (downloads >= MAX_DOWNLOADS) {
      throw busy(`${MAX_DOWNLOADS} archives are being sent, which is the limit.`, MAX_DOWNLOADS);
    }
    const left = leavingSignal(response);
    downloads++;
    try {
      await sendAnswer(response, await archive(id, left), left);
    } catch (error) {
      if (!left.aborted) throw error;
    } finally {
      downloads--;
    }
  };
}

export async function archiveAnswer(store: GraphStore, planId: string): Promise<Answer> {
  const download = await openDownload(store, planId).catch((error: unknown) => {
    throw asRefusal(error);
  });
  const [packed, body] = [new PassThrough(), new PassThrough()];
  // Two streams, since a failure must reach the reader as the download words it.
  packed.pipe(body).once('close', () => packed.destroy());
  download.writeTo(packed).catch((error: unknown) => body.destroy(asRefusal(error) as Error));
  const headers = {
    'content-type': 'application/zip',
    'content-disposition': attachment(download.fileName),
    'access-control-expose-headers': 'content-disposition',
  };
  return { status: 200, headers, body, note: {} };
}

function asRefusal(error: unknown): unknown {
  if (!(error instanceof ScenetraceError)) return error;
  const status = STATUSES[error.code];
  return status ? new Refusal(status, error.code, error.message) : error;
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
