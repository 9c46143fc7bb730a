import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import type { ByteSource } from './types.ts';

/** Node passes the length of one read as a signed 32-bit number. */
const MAX_READ = 2 ** 30;

export interface FileSource extends ByteSource {
  bytesRead: number;
  close(): void;
}

export function bufferSource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    readInto(target, position) {
      const part = bytes.subarray(position, position + target.length);
      target.set(part);
      return part.length;
    },
  };
}

/** Opens a file read-only. The caller closes it. */
export function openFileSource(path: string): FileSource {
  // Without O_NONBLOCK, a named pipe with a scene's name would block here for ever.
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  let file: ByteSource;
  try {
    file = descriptorSource(fd);
  } catch (error) {
    closeSync(fd);
    throw error;
  }
  let isOpen = true;
  const source: FileSource = {
    size: file.size,
    bytesRead: 0,
    readInto(target, position) {
      // The descriptor's number may belong to another file by now.
      if (!isOpen) throw new Error(`${path} was read after it was closed.`);
      const count = file.readInto(target, position);
      source.bytesRead += count;
      return count;
    },
    close() {
      if (!isOpen) return;
      isOpen = false;
      closeSync(fd);
    },
  };
  return source;
}

/** A file that the caller has opened and will close, by default at the size it has now. */
export function descriptorSource(fd: number, size = fstatSync(fd).size): ByteSource {
  return {
    size,
    readInto(target, position) {
      const wanted = Math.min(target.length, size - position);
      let done = 0;
      while (done < wanted) {
        const count = readSync(
          fd,
          target,
          done,
          Math.min(wanted - done, MAX_READ),
          position + done,
        );
        if (count === 0) break;
        done += count;
      }
      return done;
    },
  };
}

/** Up to `length` bytes: fewer where the source ends. The caller has checked `length`. */
export function readUpTo(
  source: Pick<ByteSource, 'readInto'>,
  position: number,
  length: number,
): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, source.readInto(bytes, position));
}
