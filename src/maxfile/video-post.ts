import { type Chunk, children, readChunks, withId, wordOf } from './chunks.ts';
import { sniffedText } from './text.ts';

/** An event of Video Post that reads or writes an image. */
export interface ImageEvent {
  isOutput: boolean;
  /** The queue holds either the path or, from a byte of the stream on, an asset's id. */
  path: string | null;
  assetIdAt: number | null;
}

/** Inferred from one file, whose two inputs have the kind 4. */
const OUTPUT_KIND = 3;

/** In `VideoPostQueue`, each event is a `0010` that begins with its kind, then a `0020`. */
export function decodeImageEvents(bytes: Buffer, codePage: number | null): ImageEvent[] {
  const queue = readChunks(bytes)
    .filter(({ id }) => id === 0x0060)
    .flatMap(children);
  return queue.flatMap((event, position) => {
    const image = children(event.id === 0x0020 ? withId(children(event), 0x1122) : undefined);
    if (image.length === 0) return [];
    const path = withId(image, 0x1230);
    const id = withId(children(withId(image, 0x1260)), 0x0002);
    return {
      isOutput: isOutputHeader(queue[position - 1]),
      path: path ? sniffedText(bytes, path.start, path.end, codePage) : null,
      assetIdAt: id && id.end - id.start === 16 ? id.start : null,
    };
  });
}

function isOutputHeader(chunk: Chunk | undefined): boolean {
  return chunk?.id === 0x0010 && wordOf(chunk) === OUTPUT_KIND;
}
