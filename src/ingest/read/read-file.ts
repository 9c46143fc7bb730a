import { messageOf } from '../../errors.ts';
import type { ImageHeader } from '../../formats/image/types.ts';
import { otherFormat } from '../../formats/other/index.ts';
import { formatOf } from '../../formats/registry.ts';
import { FormatError } from '../../maxfile/problem.ts';
import { causeOf } from '../../paths/listing.ts';
import { fetchInTurn, WHOLE_FROM_DISK, type FetchedFile } from './fetch/fetch-file.ts';
import { FetchedSource } from './fetch/fetched-source.ts';
import { readingOf, type Reading, type ReadTask } from './reading.ts';
import { documentReading } from './rows/document.ts';
import { scriptReading } from './rows/includes.ts';
import { packageReading } from './rows/package.ts';
import { sceneReading } from './scene-reading.ts';

/** Memory for a file that is read whole. To allocate it anew would cost more than the read. */
let spareRoom: Buffer | undefined;

/** What a worker does with one file. Never throws: one bad file must not stop a run. */
export default async function readFile(
  task: ReadTask,
  ahead?: FetchedFile | null,
): Promise<Reading> {
  const room = spareRoom ?? Buffer.allocUnsafeSlow(WHOLE_FROM_DISK);
  spareRoom = undefined;
  try {
    const fetched = ahead && !ahead.hasChanged ? ahead : await fetchInTurn(task, room);
    return await readFetched(task, fetched);
  } catch (error) {
    if (error instanceof FormatError) {
      return {
        outcome: 'unreadable',
        problem: { code: error.code, message: error.message },
        retry: false,
      };
    }
    const problem = (error as NodeJS.ErrnoException).syscall
      ? { code: 'IO_ERROR', message: `The file could not be read: ${causeOf(error)}.` }
      : { code: 'READER_FAILED', message: `The reader failed on this file: ${messageOf(error)}` };
    return { outcome: 'unreadable', problem, retry: true };
  } finally {
    spareRoom = room;
  }
}

async function readFetched(task: ReadTask, fetched: FetchedFile | null): Promise<Reading> {
  if (fetched?.isPlaceholder) return readingOf({});
  // The reader finds out why it cannot be opened, and says so in the words of its format.
  if (!fetched?.head) return readByFormat(task);
  if (fetched.hasChanged) return changedWhileRead();

  const { status, head, tail, manifest } = fetched;
  const source = new FetchedSource(task.path, status, head, tail);
  try {
    const reading = await readByFormat({ ...task, source, status, manifest });
    if (source.hasChanged()) return changedWhileRead();
    if (reading.outcome !== 'read') return reading;
    // It may have been saved again since the walk, and these facts are of the later save.
    Object.assign(reading.fields, { size: status.size, modifiedMs: Math.floor(status.modifiedMs) });
    return reading;
  } finally {
    source.close();
  }
}

function changedWhileRead(): Reading {
  const message = 'The file changed while it was read: it is probably being saved.';
  return { outcome: 'unreadable', problem: { code: 'CHANGED_WHILE_READ', message }, retry: true };
}

async function readByFormat(task: ReadTask): Promise<Reading> {
  // A file of an unknown kind comes here only once something names it.
  const format = formatOf(task.name) ?? otherFormat;
  switch (format.kind) {
    case 'scene':
      return sceneReading(task, await format.read(task));
    case 'image':
      return imageReading(await format.read(task));
    case 'script':
      return scriptReading(task, await format.read(task));
    case 'package':
      return packageReading(task, await format.read(task));
    case 'document':
      return documentReading(task, await format.read(task));
  }
}

function imageReading(header: ImageHeader | null): Reading {
  if (!header) return readingOf({});
  const { format, hasAlpha, ...measures } = header;
  return readingOf({ fields: { imageFormat: format, alpha: hasAlpha, ...measures } });
}
