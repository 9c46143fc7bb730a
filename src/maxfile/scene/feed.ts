import type { ByteSource } from '../compound/types.ts';
import { limitExceeded, limits } from '../limits.ts';
import { FormatError } from '../problem.ts';
import type { SceneScanner } from './scanner.ts';
import { Scouts } from './scouts.ts';

const SMALLEST_READ = 512;
const LARGEST_READ = 1024 * 1024;
/** Below this, seeking saves less than its calls cost. */
const SMALL_STREAM = 4 * LARGEST_READ;
/** No real file has bytes after its container; a few do no harm. */
const TRAILING_BYTES = 1024 * 1024;

// Shared by all scans: nothing runs between a read and its scan, which copies what it keeps.
let scratch: Buffer | undefined;

/** Reads little after a jump over geometry, and more for as long as the chunks stay small. */
export async function feedBySeeking(scanner: SceneScanner, source: ByteSource): Promise<void> {
  scratch ??= Buffer.allocUnsafe(LARGEST_READ);
  const smallest = source.size <= SMALL_STREAM ? LARGEST_READ : SMALLEST_READ;
  let window = smallest;
  let scouts: Scouts | undefined;
  while (!scanner.isDone) {
    const { position, needed } = scanner;
    const read = !scouts && position > 0 && source.size > SMALL_STREAM && source.manyAtOnce?.();
    if (read) scouts = new Scouts(scanner, source.size, read);
    const scouted = scouts && (await scouts.bytesAt(position, needed));
    if (scouted) {
      scanner.consume(scouted);
      continue;
    }
    const length = Math.min(Math.max(window, needed), source.size - position);
    if (length <= 0 || (position > 0 && length < needed)) throw endsEarly();
    const bytes = length > LARGEST_READ ? Buffer.allocUnsafe(length) : scratch.subarray(0, length);
    if (source.readInto(bytes, position) < length) throw endsEarly();
    scanner.consume(bytes);
    const jump = scanner.position - position - length;
    window = jump > SMALLEST_READ ? smallest : Math.min(2 * window, LARGEST_READ);
  }
  if (scanner.end > source.size) throw endsEarly();
}

/** Discards what the scanner jumps over. Runs to the end, where the checksum is. */
export async function feedByInflating(
  scanner: SceneScanner,
  pieces: AsyncIterable<Buffer>,
  storedSize: number,
): Promise<void> {
  const limit = Math.max(limits.inflatedBytes, limits.inflationRatio * storedSize);
  let pending: Buffer[] = [];
  let inflated = 0;
  for await (const piece of pieces) {
    inflated += piece.length;
    if (inflated > limit) throw limitExceeded('inflated bytes', limit);
    if (inflated > scanner.end + TRAILING_BYTES) {
      throw new FormatError('BAD_CHUNK', 'It goes on inflating past the end of its objects.');
    }
    if (scanner.isDone || inflated <= scanner.position) continue;
    pending.push(piece);
    if (inflated - scanner.position < scanner.needed) continue;
    const bytes = pending.length === 1 ? piece : Buffer.concat(pending);
    scanner.consume(bytes.subarray(scanner.position - inflated));
    if (scanner.claimedSize > limit) throw limitExceeded('inflated bytes', limit);
    pending = scanner.position < inflated ? [bytes.subarray(scanner.position - inflated)] : [];
  }
  if (inflated > 0 && scanner.claimedSize <= inflated)
    scanner.finish(Buffer.concat(pending), inflated);
  if (!scanner.isDone || inflated < scanner.end) throw endsEarly();
}

function endsEarly(): FormatError {
  return new FormatError('TRUNCATED', 'It ends before its last object.');
}
