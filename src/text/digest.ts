import { hash } from 'node:crypto';

/** 96 bits: no collision is to be expected among billions. */
export function digest(content: string | Uint8Array): string {
  return hash('sha256', content).slice(0, 24);
}
