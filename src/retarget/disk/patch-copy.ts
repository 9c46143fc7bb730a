import fs from 'node:fs/promises';
import type { RetargetContentRow } from '../../graph/model/retargets.ts';
import { openCompoundFile } from '../../maxfile/compound/open.ts';
import {
  applyPatch,
  decodePatch,
  encodePatch,
  invertPatch,
  planStreamReplacement,
  type FilePatch,
} from '../../maxfile/compound/patch.ts';
import { descriptorSource } from '../../maxfile/compound/source.ts';
import type { ByteSource } from '../../maxfile/compound/types.ts';
import { limits } from '../../maxfile/limits.ts';
import { readRange } from '../../maxfile/read-range.ts';
import { Refusal } from '../types.ts';
import { hashBytes } from './fingerprint.ts';
import { verifyPatched } from './verify.ts';

export const CHANGED_SINCE_PLAN = 'The file has changed since the plan was made. Plan again.';

/** Puts the new content into a copy of `original` and reads it back. Gives the patch that undoes it. */
export async function patchCopy(
  original: string,
  copy: string,
  change: RetargetContentRow,
): Promise<Uint8Array> {
  const { stream, content } = change;
  const undoPatch = await withDescriptor(copy, (fd) => {
    const source = descriptorSource(fd);
    const patch = patchFor(source, change);
    const inverse = encodePatch(invertPatch(source, patch));
    applyPatch(fd, patch);
    return inverse;
  });
  if (stream !== null) await verifyPatched(original, copy, stream, content);
  return undoPatch;
}

/** What gives a file its new content. Refuses one that no longer has the old. */
export function patchFor(
  source: ByteSource,
  { stream, content, oldDigest }: RetargetContentRow,
): FilePatch {
  const old = contentOf(source, stream);
  if (!old || hashBytes(old) !== oldDigest) throw new Refusal(CHANGED_SINCE_PLAN);
  return stream === null
    ? { size: content.length, writes: [{ position: 0, bytes: content }] }
    : planStreamReplacement(source, stream, content);
}

export function unpatchCopy(copy: string, undoPatch: Uint8Array): Promise<void> {
  return withDescriptor(copy, (fd) => applyPatch(fd, decodePatch(undoPatch)));
}

function contentOf(source: ByteSource, stream: string | null): Buffer | undefined {
  if (stream === null) return readRange(source, 0, Math.min(source.size, limits.streamBytes));
  return openCompoundFile(source).stream(stream)?.readAll(limits.streamBytes);
}

async function withDescriptor<T>(path: string, use: (fd: number) => T): Promise<T> {
  const file = await fs.open(path, 'r+');
  try {
    return use(file.fd);
  } finally {
    await file.close();
  }
}
