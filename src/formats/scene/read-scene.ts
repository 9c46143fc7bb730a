import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { openCompoundFile } from '../../maxfile/compound/open.ts';
import { openFileSource } from '../../maxfile/compound/source.ts';
import type { ByteSource } from '../../maxfile/compound/types.ts';
import { FormatError } from '../../maxfile/problem.ts';
import { signatureProblem } from '../../maxfile/signature.ts';
import { isSameSave, statusOf } from '../file-status.ts';
import { extractFacts, isMaxFile } from './extract/scene.ts';
import type { SceneReading } from './facts/facts.ts';

/** Other programs use these extensions too. */
const SHARED_EXTENSION = /\.(mat|chr)$/i;

/** Reads a `.max`, `.maxc`, `.mat` or `.chr` file. A bad file is an outcome, never an exception. */
export async function readScene(path: string): Promise<SceneReading> {
  try {
    const before = statusOf(statSync(path));
    if (before.kind !== 'file') return unreadable('NOT_A_FILE', 'It is a folder or a device.');
    const source = openFileSource(path);
    const reading = await readSceneFrom(source, basename(path)).finally(() => source.close());
    if (isSameSave(before, statusOf(statSync(path)))) return reading;
    const message = 'The file changed while it was read: it is probably being saved.';
    return unreadable('CHANGED_WHILE_READ', message, true);
  } catch (error) {
    return failure(error);
  }
}

/** As `readScene`. Only the extension of `fileName` counts. */
export async function readSceneFrom(source: ByteSource, fileName: string): Promise<SceneReading> {
  try {
    const mayBeForeign = SHARED_EXTENSION.test(fileName);
    const problem = signatureProblem(source);
    if (problem?.isForeign && mayBeForeign) return { outcome: 'foreign' };
    if (problem) return unreadable(problem.code, problem.message);

    const file = openCompoundFile(source);
    if (isMaxFile(file)) return { outcome: 'read', facts: await extractFacts(file) };
    if (file.streams.length === 0 || file.isTruncated()) {
      return unreadable('INCOMPLETE_SAVE', 'The file has no scene yet, or its save broke off.');
    }
    if (mayBeForeign) return { outcome: 'foreign' };
    return unreadable('NOT_A_SCENE', 'The file is a compound file of another program.');
  } catch (error) {
    return failure(error);
  }
}

function failure(error: unknown): SceneReading {
  if (error instanceof FormatError) return unreadable(error.code, error.message);
  const { code, message, syscall } = error as NodeJS.ErrnoException;
  if (code === 'EACCES' || code === 'EPERM') {
    return unreadable('NO_PERMISSION', 'There is no permission to read the file.', true);
  }
  if (code === 'EBUSY') return unreadable('FILE_LOCKED', 'Another program holds the file.', true);
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    return unreadable('FILE_NOT_FOUND', 'The file is not there.', true);
  }
  if (syscall || /^E[A-Z]+$/.test(code ?? '')) {
    return unreadable('READ_FAILED', `The file could not be read (${message}).`, true);
  }
  return unreadable('INTERNAL_ERROR', `scenetrace failed on this file (${message}).`, true);
}

function unreadable(code: string, message: string, retry = false): SceneReading {
  return { outcome: 'unreadable', problem: { code, message }, retry };
}
