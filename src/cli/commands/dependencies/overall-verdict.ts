import type { Verdict } from '../../../analysis/usage/verdict.ts';
import { baseName } from '../../../paths/local-path.ts';
import { fold } from '../../../text/fold.ts';

/**
 * The strongest verdict among the files. An argument such as `m/q.png` also fits the missing
 * `Q:/m/q.png`, which is evidence for the file that exists and does not make it used.
 */
export function overallVerdict(
  files: readonly { path: string; exists: boolean; verdict?: Verdict }[],
): Verdict | undefined {
  const nameOf = ({ path }: { path: string }) => fold(baseName(path));
  const existing = new Set(files.filter(({ exists }) => exists).map(nameOf));
  const judged = files.filter((file) => file.exists || !existing.has(nameOf(file)));
  return (['USED', 'POSSIBLY_USED', 'NOT_USED'] as const).find((each) =>
    judged.some(({ verdict }) => verdict === each),
  );
}
