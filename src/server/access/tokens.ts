import { hash, timingSafeEqual } from 'node:crypto';
import { badSetting } from '../refusal.ts';

const MIN_SECRET_LENGTH = 24;

export interface Token {
  /** Who holds it. Journals and check-outs record this. */
  name: string;
  /** `write` includes `read`. */
  scope: 'read' | 'write';
  secret: string;
}

/**
 * `NAME:SCOPE:SECRET` entries, one a line or between commas; a line that starts with `#` is a comment.
 * An error gives the entry's place and none of its text, since any part may be a misplaced secret.
 */
export function parseTokens(text: string, source: string): Token[] {
  const lines = text.split(/\r\n?|\n/).filter((line) => !line.trim().startsWith('#'));
  const entries = lines.flatMap((line) => line.split(',')).filter((entry) => entry.trim());
  return entries.map((entry, index) => {
    const [name = '', scope = '', ...rest] = entry.split(':').map((part) => part.trim());
    const token = { name, scope: scope.toLowerCase(), secret: rest.join(':') } as Token;
    const flaw = rest.length === 0 ? 'must have the form NAME:SCOPE:SECRET' : flawOf(token);
    if (flaw) throw badSetting(`Token ${index + 1} in ${source} ${flaw}.`);
    return token;
  });
}

/** Finds the token with a secret, in a time that does not depend on how near a guess is. */
export function tokenFinder(tokens: readonly Token[]): (secret: string) => Token | undefined {
  for (const [index, token] of tokens.entries()) {
    const isRepeat = tokens.findIndex(({ secret }) => secret === token.secret) < index;
    const flaw = isRepeat ? 'has the same secret as an earlier one' : flawOf(token);
    if (flaw) throw badSetting(`Token ${index + 1} ${flaw}.`);
  }
  const known = tokens.map((token) => ({ token, digest: digestOf(token.secret) }));
  return (secret) => {
    const given = digestOf(secret);
    return known.filter(({ digest }) => timingSafeEqual(digest, given))[0]?.token;
  };
}

function flawOf({ name, scope, secret }: Token): string | null {
  if (!/^\P{Cc}{1,100}$/u.test(name)) return 'needs a name of 1 to 100 printable characters';
  if (scope !== 'read' && scope !== 'write') return 'needs the scope "read" or "write"';
  if (secret.length < MIN_SECRET_LENGTH) {
    return `needs a secret of at least ${MIN_SECRET_LENGTH} characters`;
  }
  return /^[!-~]+$/.test(secret) ? null : 'needs a secret of ASCII characters without spaces';
}

function digestOf(secret: string): Buffer {
  return hash('sha256', secret, 'buffer');
}
