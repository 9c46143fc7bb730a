import type { HeaderBytes } from './header-bytes.ts';
import type { ImageProperties } from './types.ts';

const HEADER_BYTES = 26;
const INDEXED = 2;
/** Bitmap, grey, indexed, RGB, CMYK, duotone, Lab. A multichannel image has no fixed number. */
const COLOURS_BY_MODE: Record<number, number> = { 0: 1, 1: 1, 2: 1, 3: 3, 4: 4, 8: 1, 9: 3 };
const RESOURCE = { transparentIndex: 1047, channelDisplay: 1077 };
const SPOT_COLOUR = 2;

/** PSD and PSB differ only after the parts that are read here. */
export function readPsd(bytes: HeaderBytes): ImageProperties {
  const header = bytes.at(0, HEADER_BYTES);
  const version = header.readUInt16BE(4);
  const bitDepth = header.readUInt16BE(22);
  if (version !== 1 && version !== 2) throw bytes.damaged(`there is no version ${version}`);
  if (![1, 8, 16, 32].includes(bitDepth))
    throw bytes.damaged(`it has channels of ${bitDepth} bits`);
  return {
    width: header.readUInt32BE(18),
    height: header.readUInt32BE(14),
    bitDepth,
    hasAlpha: hasAlpha(bytes, header.readUInt16BE(24), header.readUInt16BE(12)),
    highDynamicRange: bitDepth === 32,
  };
}

/** A channel beyond the colours is transparency or a saved alpha, unless it is a spot colour. */
function hasAlpha(bytes: HeaderBytes, mode: number, channels: number): boolean | null {
  const colours = COLOURS_BY_MODE[mode];
  if (colours === undefined) return null;
  if (mode === INDEXED && findResource(bytes, RESOURCE.transparentIndex)) return true;
  if (channels <= colours) return false;
  // A version, then 13 bytes per extra channel, of which the last is its kind.
  const display = findResource(bytes, RESOURCE.channelDisplay)?.subarray(4) ?? Buffer.alloc(0);
  const spots = display.filter((kind, at) => at % 13 === 12 && kind === SPOT_COLOUR).length;
  return channels > colours + spots;
}

function findResource(bytes: HeaderBytes, id: number): Buffer | null {
  const lengthAt = (position: number) => bytes.at(position, 4).readUInt32BE(0);
  const even = (length: number) => length + (length % 2);
  const section = HEADER_BYTES + 4 + lengthAt(HEADER_BYTES);
  const end = section + 4 + lengthAt(section);
  for (let position = section + 4; position + 12 <= end;) {
    const start = bytes.at(position, 7);
    const afterName = position + 6 + even(1 + start.readUInt8(6));
    const length = lengthAt(afterName);
    if (start.readUInt16BE(4) === id) return bytes.at(afterName + 4, length);
    position = afterName + 4 + even(length);
  }
  return null;
}
