import type * as Crypto from 'node:crypto';

/** Loaded at the first digest, since most questions need none. */
let crypto: typeof Crypto | undefined;

/** 96 bits: no collision is to be expected among billions. */
export function digest(content: string | Uint8Array): string {
  crypto ??= process.getBuiltinModule('node:crypto');
  return crypto.hash('sha256', content).slice(0, 24);
}
