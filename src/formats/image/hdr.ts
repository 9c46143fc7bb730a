import type { HeaderBytes } from './header-bytes.ts';
import type { ImageProperties } from './types.ts';

/** Most headers are a few lines; Radiance's own tools log every command into theirs. */
const SEARCH_BYTES = [1024, 64 * 1024];
/** It follows the blank line that ends the header. Either axis may come first. */
const RESOLUTION = /\n\r?\n[-+]([XY]) +(\d+) +[-+](?!\1)[XY] +(\d+)\s/;

export function readHdr(bytes: HeaderBytes): ImageProperties {
  for (const length of SEARCH_BYTES) {
    const match = RESOLUTION.exec(bytes.upTo(0, length).toString('latin1'));
    if (!match) continue;
    const [, axis, first, second] = match;
    return {
      width: Number(axis === 'X' ? first : second),
      height: Number(axis === 'X' ? second : first),
      bitDepth: 32,
      hasAlpha: false,
      highDynamicRange: true,
    };
  }
  throw bytes.damaged('its first 64 KiB give no resolution');
}
