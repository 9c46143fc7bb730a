import type { ByteSource } from './compound/types.ts';
import type { Problem } from './problem.ts';
import { readRange } from './read-range.ts';
import { standInProblem } from './stand-in.ts';

const COMPOUND_FILE = Buffer.from('d0cf11e0a1b11ae1', 'hex');

/**
 * Why a file cannot be a compound file; null where it begins as one. `isForeign` when its bytes
 * are another program's, and not a stand-in for a file that is yet to come.
 */
export function signatureProblem(source: ByteSource): (Problem & { isForeign: boolean }) | null {
  const head = readRange(source, 0, 512);
  const problem = (code: string, message: string, isForeign = false) => ({
    code,
    message,
    isForeign,
  });
  const standIn = standInProblem(head);
  if (standIn) return problem(standIn.code, standIn.message);
  if (head.subarray(0, 8).equals(COMPOUND_FILE.subarray(0, head.length))) {
    return head.length < 512 ? problem('TRUNCATED', 'The file ends inside its header.') : null;
  }
  if (head.subarray(0, 8).every((byte) => byte === 0)) {
    const message = 'The header is zeros: the file is still being saved, or a save broke off.';
    return problem('INCOMPLETE_SAVE', message, head.some(Boolean));
  }
  if (['PK\x03\x04', 'PK\x05\x06'].includes(head.toString('latin1', 0, 4))) {
    return problem('ZIP_ARCHIVE', 'The file is a zip archive. Unpack it to get the scene.', true);
  }
  const start = head.toString('hex', 0, 8);
  return problem('NOT_A_SCENE', `The file is not a 3ds Max file: it begins with ${start}.`, true);
}
