import { createHash } from 'node:crypto';
import { fstatSync, type Stats } from 'node:fs';
import fs from 'node:fs/promises';
import { setImmediate as breathe } from 'node:timers/promises';
import { deflateRawSync } from 'node:zlib';
import type { RetargetContentRow, RetargetStepRow } from '../../graph/model/retargets.ts';
import { stampOf } from '../../ingest/discover/listing.ts';
import { descriptorSource } from '../../maxfile/compound/source.ts';
import type { ByteSource } from '../../maxfile/compound/types.ts';
import { hasFingerprint } from '../disk/fingerprint.ts';
import { CHANGED_SINCE_PLAN, patchFor } from '../disk/patch-copy.ts';
import { verifyPatchedSource } from '../disk/verify.ts';
import { Failure, Refusal } from '../types.ts';
import { patchedSource } from './patched-source.ts';

const PIECE_BYTES = 2 ** 18;
const SAMPLE_BYTES = 2 ** 14;
const SAMPLES = 4;
/** Deflating is worth its time if it leaves less than this share. */
const WORTHWHILE = 0.9;

/** One file of an archive, as it is delivered. */
export interface Member {
  original: Stats;
  size: number;
  isCompressible: boolean;
  /** Throws in place of ending, unless the file is the one that was planned with. */
  pieces(): AsyncGenerator<Buffer>;
}

/** Opens the file of a step, with its new paths laid over it. */
export async function withMember<T>(
  step: RetargetStepRow,
  content: RetargetContentRow | null,
  use: (member: Member) => Promise<T>,
): Promise<T> {
  const file = await fs.open(step.path, 'r');
  try {
    const original = await file.stat();
    if (original.size !== step.size) throw new Refusal(CHANGED_SINCE_PLAN);
    const before = descriptorSource(file.fd);
    const after = content ? patchedSource(before, patchFor(before, content)) : before;
    if (content?.stream) await verifyPatchedSource(before, after, content.stream, content.content);

    async function* pieces() {
      const hash = createHash('sha256');
      for await (const piece of piecesOf(after)) {
        if (!content) hash.update(piece);
        yield piece;
      }
      const known = content ? undefined : hash.digest('hex');
      const isSame = await hasFingerprint(step.path, step.fingerprint, known);
      if (!isSame || stampOf(fstatSync(file.fd)) !== stampOf(original))
        throw new Refusal(CHANGED_SINCE_PLAN);
    }
    return await use({ original, size: after.size, isCompressible: isCompressible(after), pieces });
  } finally {
    await file.close();
  }
}

async function* piecesOf(source: ByteSource): AsyncGenerator<Buffer> {
  for (let at = 0; at < source.size; at += PIECE_BYTES) {
    const piece = Buffer.allocUnsafe(Math.min(PIECE_BYTES, source.size - at));
    if (source.readInto(piece, at) < piece.length)
      throw new Failure('The file became shorter while it was read.');
    yield piece;
    await breathe();
  }
}

/** By samples, since a name does not tell: scenes, EXR and TIFF come compressed or not. */
function isCompressible(source: ByteSource): boolean {
  const count = Math.min(SAMPLES, Math.ceil(source.size / SAMPLE_BYTES));
  const samples = Array.from({ length: count }, (_, index) => {
    const sample = Buffer.alloc(SAMPLE_BYTES);
    const middle = (source.size * (index + 0.5)) / count;
    const start = Math.max(0, Math.floor(middle - SAMPLE_BYTES / 2));
    return sample.subarray(0, source.readInto(sample, start));
  });
  const all = Buffer.concat(samples);
  return deflateRawSync(all, { level: 1 }).length < all.length * WORTHWHILE;
}
