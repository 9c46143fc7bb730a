import { Readable } from 'node:stream';
import { saveNew } from '../../../client/archive.ts';
import { ScenetraceError as ClientError } from '../../../client/errors.ts';
import { ScenetraceError } from '../../../errors.ts';
import { causeOf } from '../../../paths/listing.ts';
import { parentOf } from '../../../paths/local-path.ts';
import { makeFolder } from '../../../paths/make-folder.ts';
import type { Server } from '../../session/remote/server.ts';

/** Saves the archive of a collect on this machine: whole or not at all, and over no other file. */
export async function download({ transport }: Server, planId: string, path: string): Promise<void> {
  let cut: unknown;
  try {
    makeFolder(parentOf(path));
    await saveNew(path, async () => {
      const response = (await transport.archive(planId)).once('error', (error) => (cut = error));
      return Readable.toWeb(response) as ReadableStream<Uint8Array>;
    });
  } catch (error) {
    if (error instanceof ScenetraceError) throw error;
    if (error instanceof ClientError) throw new ScenetraceError(error.code, error.message);
    if (cut) throw transport.noAnswer(cut);
    throw new ScenetraceError('IO_ERROR', `${path} cannot be written: ${causeOf(error)}.`);
  }
}
