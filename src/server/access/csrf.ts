import { Refusal } from '../refusal.ts';
import type { Guard } from '../route.ts';

const NEEDS_PREFLIGHT = /^application\/(json|graphql|graphql\+json)\s*(;|$)/i;

/**
 * A form or a plain `fetch` can post to any origin without asking, but not with these types. So a
 * mutation is safe even from a browser that names no origin; GET never runs one.
 */
export const csrfGuard: Guard = ({ method, headers }) => {
  if (method !== 'POST' || NEEDS_PREFLIGHT.test(headers['content-type'] ?? '')) return;
  const message = 'A POST needs the header "Content-Type: application/json".';
  throw new Refusal(415, 'UNSUPPORTED_MEDIA_TYPE', message);
};
