import type { HeaderBytes } from './header-bytes.ts';
import type { ImageProperties } from './types.ts';

const MAX_NAME_BYTES = 256;
const [UINT, HALF, FLOAT] = [0, 1, 2];

interface Channel {
  name: string;
  type: number;
}

/** Describes the first part. The size is the display window's: the frame, however it is cropped. */
export function readExr(bytes: HeaderBytes): ImageProperties {
  const attributes = findAttributes(bytes, ['channels', 'displayWindow']);
  const window = attributes.get('displayWindow');
  if (window?.length !== 16) throw bytes.damaged('it has no display window');
  const channels = readChannels(bytes, attributes.get('channels') ?? Buffer.alloc(0));
  // Depth and id passes are often wider than the picture that they come with.
  const colours = channels.filter(({ name }) => /^[RGBY]$/i.test(name));
  const main = colours.length > 0 ? colours : channels;
  return {
    width: window.readInt32LE(8) - window.readInt32LE(0) + 1,
    height: window.readInt32LE(12) - window.readInt32LE(4) + 1,
    bitDepth: main.every(({ type }) => type === HALF) ? 16 : 32,
    hasAlpha: channels.some(({ name }) => /(^|\.)(a|alpha)$/i.test(name)),
    highDynamicRange: main.some(({ type }) => type !== UINT),
  };
}

/** Each attribute is a name, a type name, a size and a value; an empty name ends them. */
function findAttributes(bytes: HeaderBytes, wanted: string[]): Map<string, Buffer> {
  const found = new Map<string, Buffer>();
  let position = 8;
  const nextName = (): string => {
    const text = bytes.upTo(position, MAX_NAME_BYTES);
    const length = text.indexOf(0);
    if (length < 0) throw bytes.damaged('an attribute name has no end');
    position += length + 1;
    return text.toString('latin1', 0, length);
  };
  while (found.size < wanted.length) {
    const name = nextName();
    if (name === '') break;
    nextName();
    const size = bytes.at(position, 4).readUInt32LE(0);
    if (wanted.includes(name)) found.set(name, bytes.at(position + 4, size));
    position += 4 + size;
  }
  return found;
}

function readChannels(bytes: HeaderBytes, list: Buffer): Channel[] {
  const channels: Channel[] = [];
  for (let at = 0; list[at];) {
    const end = list.indexOf(0, at);
    if (end < 0 || end + 17 > list.length) throw bytes.damaged('its channel list is cut short');
    const type = list.readUInt32LE(end + 1);
    if (type > FLOAT) throw bytes.damaged(`a channel is of the unknown type ${type}`);
    channels.push({ name: list.toString('latin1', at, end), type });
    at = end + 17;
  }
  if (channels.length === 0) throw bytes.damaged('it has no channels');
  return channels;
}
