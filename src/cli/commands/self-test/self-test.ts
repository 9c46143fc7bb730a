import { mkdtempSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { EOL, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { ScenetraceError } from '../../../errors.ts';
import { causeOf } from '../../../paths/listing.ts';
import { cleanPasted } from '../../../paths/local-path.ts';
import { makeFolder } from '../../../paths/make-folder.ts';
import { EXIT } from '../../session/command.ts';
import type { Session } from '../../session/session.ts';
import { findMaxBatch, maxStarter } from './max-batch.ts';
import { resultLines } from './result.ts';
import { runSelfTest } from './run.ts';

export async function selfTest(
  session: Session,
  named: string | undefined,
  options: { maxBatch?: string; timeLimit: number },
): Promise<number> {
  const program = findMaxBatch(options.maxBatch);
  const folder = emptyFolder(named);
  session.out.note(`Testing with ${program}, in ${folder}.`);
  const cases = await runSelfTest(session, folder, maxStarter(program, folder, options.timeLimit));
  const lines = resultLines(cases);
  writeFileSync(join(folder, 'result.txt'), [program, ...lines, ''].join(EOL));
  const passed = cases.every(({ outcome }) => outcome === 'AGREES');
  session.out.result({ json: { passed, program, folder, cases }, text: () => lines });
  session.out.note(`The scenes, the logs and this result are in ${folder}.`);
  return passed ? EXIT.ok : EXIT.finding;
}

/** By its real path: 3ds Max may spell out a short name such as ARTIST~1. */
function emptyFolder(named: string | undefined): string {
  const path = named === undefined ? tmpdir() : resolve(cleanPasted(named));
  try {
    if (named === undefined)
      return realpathSync.native(mkdtempSync(join(path, 'scenetrace-self-test-')));
    makeFolder(path);
    if (readdirSync(path).length === 0) return realpathSync.native(path);
  } catch (error) {
    throw new ScenetraceError('IO_ERROR', `${path} cannot be used: ${causeOf(error)}.`);
  }
  throw new ScenetraceError('BAD_USAGE', `${path} is not empty. Name a new folder, or none.`);
}
