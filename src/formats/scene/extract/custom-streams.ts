import { decodeCustomStream, findCustomStreams } from '../../../maxfile/custom-stream.ts';
import { limitExceeded, limits } from '../../../maxfile/limits.ts';
import type { CustomStreamFact } from '../facts/contents.ts';
import type { OpenedScene } from './open-scene.ts';

export function extractCustomStreams({ file, problems }: OpenedScene): CustomStreamFact[] {
  let room: number = limits.customStreamBytes;
  return findCustomStreams(file).flatMap(
    (stream) =>
      problems.attempt(`The stream ${stream.path}`, () => {
        if (stream.size > room) {
          throw limitExceeded('bytes in custom streams', limits.customStreamBytes);
        }
        room -= stream.size;
        return decodeCustomStream(stream.path, stream.readAll(stream.size));
      }) ?? [],
  );
}
