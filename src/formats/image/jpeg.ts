import type { HeaderBytes } from './header-bytes.ts';
import type { ImageProperties } from './types.ts';

const END_OF_IMAGE = 0xd9;
const START_OF_SCAN = 0xda;
/** The markers from C0 to CF that do not start a frame. */
const TABLES = [0xc4, 0xc8, 0xcc];

/** Hops from segment to segment, so the frame of an embedded thumbnail is never seen. */
export function readJpeg(bytes: HeaderBytes): ImageProperties {
  for (let position = 2; ;) {
    const start = bytes.at(position, 4);
    const marker = start.readUInt8(1);
    // Decoders pass over fill and stray bytes between segments, and markers without a length.
    if (start[0] !== 0xff || marker === 0xff || marker <= 1 || (marker >= 0xd0 && marker <= 0xd8)) {
      position += 1;
    } else if (marker === START_OF_SCAN || marker === END_OF_IMAGE) {
      throw bytes.damaged('it has no frame');
    } else if (marker >> 4 === 0xc && !TABLES.includes(marker)) {
      return readFrame(bytes, position + 4);
    } else {
      position += 2 + start.readUInt16BE(2);
    }
  }
}

function readFrame(bytes: HeaderBytes, position: number): ImageProperties {
  const frame = bytes.at(position, 5);
  const bitDepth = frame.readUInt8(0);
  if (bitDepth < 2 || bitDepth > 16) throw bytes.damaged(`it has samples of ${bitDepth} bits`);
  return {
    width: frame.readUInt16BE(3),
    height: frame.readUInt16BE(1) || null,
    bitDepth,
    hasAlpha: false,
    highDynamicRange: false,
  };
}
