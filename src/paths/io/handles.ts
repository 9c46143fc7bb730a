import * as fs from 'node:fs';
import { promisify } from 'node:util';

/** Without O_NONBLOCK, a named pipe with a scene's name would block for ever. */
export const READ_ONLY = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;

/** Short, since 3ds Max cannot save over a file that is open. */
const KEPT_MS = 200;

const open = promisify(fs.open);

/**
 * Open files, kept for a moment after a read. Each read in flight has a handle of its own, since
 * Windows serves the reads of one handle one after another.
 */
export class Handles {
  readonly #idle = new Map<string, { fds: number[]; timer: NodeJS.Timeout }>();

  async use<T>(path: string, session: string, work: (fd: number) => Promise<T>): Promise<T> {
    const fd = this.#idle.get(session)?.fds.pop() ?? (await open(path, READ_ONLY));
    try {
      return await work(fd);
    } finally {
      this.#keep(session, fd);
    }
  }

  #keep(session: string, fd: number): void {
    const known = this.#idle.get(session);
    if (known) {
      known.fds.push(fd);
      known.timer.refresh();
      return;
    }
    const fds = [fd];
    const closeAll = () => {
      this.#idle.delete(session);
      // Nothing was written, so a failure to close loses nothing.
      for (const each of fds) fs.close(each, () => {});
    };
    this.#idle.set(session, { fds, timer: setTimeout(closeAll, KEPT_MS).unref() });
  }
}
