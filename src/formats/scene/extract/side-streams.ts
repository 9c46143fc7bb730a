import type { CompoundFile } from '../../../maxfile/compound/types.ts';
import { readChunkStream } from '../../../maxfile/compression.ts';
import { limits } from '../../../maxfile/limits.ts';
import { findChunkStream } from '../../../maxfile/streams.ts';
import type { Problems } from './problems.ts';

export const SETTINGS_STREAMS = ['Config', 'ClassData', 'VideoPostQueue', 'SaveConfigData'];
export const DEFINITIONS_STREAM = 'ScriptedCustAttribDefs';

/** The settings and scripts beside `Scene`, inflated, by their usual names. Null where unreadable. */
export type SideStreams = ReadonlyMap<string, Buffer | null>;

export async function readSideStreams(
  file: CompoundFile,
  problems: Problems,
): Promise<SideStreams> {
  const streams = new Map<string, Buffer | null>();
  let room: number = limits.streamBytes;
  for (const name of [DEFINITIONS_STREAM, ...SETTINGS_STREAMS]) {
    const stream = findChunkStream(file, name);
    if (!stream) continue;
    const bytes = await problems.attemptAsync(`The stream ${name}`, () =>
      readChunkStream(stream, room),
    );
    streams.set(name, bytes ?? null);
    room -= bytes?.length ?? 0;
  }
  return streams;
}

/** Undefined where the stream is absent or damaged. */
export function decodeSideStream<T>(
  { streams, problems }: { streams: SideStreams; problems: Problems },
  name: string,
  decode: (bytes: Buffer) => T,
): T | undefined {
  const bytes = streams.get(name);
  return bytes ? problems.attempt(`The stream ${name}`, () => decode(bytes)) : undefined;
}
