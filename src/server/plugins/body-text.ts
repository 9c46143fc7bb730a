import { isUtf8 } from 'node:buffer';
import { GraphQLError } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { checkCodePage, decodeText } from '../../text/decode.ts';
import type { ServerContext } from './server-context.ts';

/** Gives Yoga's parser the body, which was read before. */
export function useBodyText(): Plugin<object, ServerContext> {
  return {
    onRequestParse({ request, requestParser, setRequestParser, serverContext, fetchAPI }) {
      const { url, method } = request;
      if (!requestParser || method !== 'POST') return;
      setRequestParser(async () => {
        const { attempt } = serverContext;
        const body = bodyText(attempt.body, attempt.headers['content-type'] ?? '');
        return requestParser(new fetchAPI.Request(url, { method, body }));
      });
    },
  };
}

/** Yoga would replace what is not UTF-8, and answer that nothing uses a file of that name. */
function bodyText(bytes: Buffer, contentType: string): string {
  if (isUtf8(bytes)) return bytes.toString().replace(/^\ufeff/, '');
  const { text, assumed } = decodeText(bytes, { codePage: charsetIn(contentType) });
  if (!assumed && !text.includes('\ufffd')) return text;
  throw badRequest('The body is not UTF-8. Send it so, or name its charset in Content-Type.');
}

/** HTTP allows any letter case in a media type, and spaces after it. Yoga allows neither. */
export function normalisedType(type: string): string {
  return type.replace(/^[^;]*/, (name) => name.trim().toLowerCase());
}

export function badRequest(message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: 'BAD_REQUEST', http: { status: 400 } } });
}

function charsetIn(contentType: string): string | undefined {
  const name = /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1];
  try {
    return name && checkCodePage(name);
  } catch {
    return undefined;
  }
}
