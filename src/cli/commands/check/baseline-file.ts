import {
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { z } from 'zod';
import { messageOf, ScenetraceError } from '../../../errors.ts';
import { causeOf } from '../../../paths/listing.ts';
import { decodeText } from '../../../text/decode.ts';
import { compareNames } from '../../../text/fold.ts';
import { visibleJson } from '../../output/text.ts';

export const BASELINE_NAME = 'scenetrace.baseline.json';
const VERSION = 1;
const MAX_MIB = 64;

const Entry = z.strictObject({
  code: z.string(),
  file: z.string(),
  subject: z.string(),
  reason: z.string().trim().min(1, 'a reason is needed'),
});
const Baseline = z.strictObject({ version: z.literal(VERSION), accepted: z.array(Entry) });
export type Entry = z.infer<typeof Entry>;

export function readBaseline(path: string): Entry[] {
  if (!existsSync(path)) throw bad(path, 'does not exist. --accept REASON makes one');
  let data: unknown;
  try {
    if (statSync(path).size > MAX_MIB * 2 ** 20)
      throw new Error(`it is larger than ${MAX_MIB} MiB`);
    data = JSON.parse(decodeText(readFileSync(path)).text);
  } catch (error) {
    throw bad(
      path,
      `cannot be read: ${error instanceof SyntaxError ? messageOf(error) : causeOf(error)}`,
    );
  }
  const { data: baseline, error } = Baseline.safeParse(data);
  if (baseline) return baseline.accepted;
  const [issue] = error.issues;
  throw bad(path, `is wrong at ${issue?.path.join('.') || 'its top'}: ${issue?.message}`);
}

/** In a fixed order, for version control; by way of a second file, so that a kill loses no reason. */
export function writeBaseline(path: string, entries: readonly Entry[]): void {
  const key = ({ file, code, subject }: Entry) => [file, code, subject].join('\0');
  const accepted = entries.toSorted((a, b) => compareNames(key(a), key(b)));
  try {
    const real = existsSync(path) ? realpathSync(path) : path;
    const draft = `${real}.${process.pid}.tmp`;
    writeFileSync(draft, `${visibleJson({ version: VERSION, accepted })}\n`);
    renameSync(draft, real);
  } catch (error) {
    throw bad(path, `cannot be written: ${causeOf(error)}`);
  }
}

function bad(path: string, cause: string): ScenetraceError {
  return new ScenetraceError('BAD_BASELINE', `The baseline ${path} ${cause}.`);
}
