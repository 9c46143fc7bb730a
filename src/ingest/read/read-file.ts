import { messageOf } from '../../errors.ts';
import type { ImageHeader } from '../../formats/image/types.ts';
import { otherFormat } from '../../formats/other/index.ts';
import { formatOf } from '../../formats/registry.ts';
import { FormatError } from '../../maxfile/problem.ts';
import { causeOf } from '../../paths/listing.ts';
import { readingOf, type Reading, type ReadTask } from './reading.ts';
import { documentReading } from './rows/document.ts';
import { scriptReading } from './rows/includes.ts';
import { packageReading } from './rows/package.ts';
import { sceneReading } from './scene-reading.ts';

/** What a worker does with one file. Never throws: one bad file must not stop a run. */
export default async function readFile(task: ReadTask): Promise<Reading> {
  try {
    return await readByFormat(task);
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
  }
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
