import { SingleBar } from 'cli-progress';
import type { RetargetServices } from '../../retarget/types.ts';
import { byteSize } from './text.ts';

/** Shows the writing of an archive on standard error, where that is a terminal. */
export function packingBar(): RetargetServices['onPacking'] {
  let bar: SingleBar | null = null;
  return (progress) => {
    if (!process.stderr.isTTY) return;
    if (progress === null) {
      bar?.stop();
      bar = null;
      return;
    }
    const { done, total } = progress;
    if (!bar) {
      bar = new SingleBar({
        format: `Packing {bar} {packed} of ${byteSize(total)}, {eta_formatted} left`,
        barCompleteChar: '█',
        barIncompleteChar: '░',
        barsize: 30,
        etaBuffer: 500,
        clearOnComplete: true,
        linewrap: true,
      });
      bar.start(total, done, { packed: byteSize(done) });
    }
    bar.update(done, { packed: byteSize(done) });
  };
}
