import type { Stats } from 'node:fs';
import { statIfPresent } from '../../../ingest/discover/listing.ts';
import { parentOf } from '../../../paths/local-path.ts';
import { fingerprintOf, MAX_MOVE_READ_BYTES } from '../../disk/fingerprint.ts';
import { CheckedOutRefusal, reasonOf } from '../../types.ts';
import type { Plan, PlannedStep } from '../plan.ts';

export function newStep(
  action: PlannedStep['action'],
  path: string,
  destination: string | null,
  fileId?: string,
): PlannedStep {
  const unknown = { size: null, fingerprint: null, content: null, refusal: null };
  return { action, path, destination, fileId, ...unknown };
}

/** Notes what the step's file is now, or why `guard` refuses it. */
export async function examine(plan: Plan, step: PlannedStep, guard: () => Promise<Stats>) {
  try {
    const { size, nlink } = await guard();
    step.size = size;
    const isMoved = step.action !== 'EDIT' && plan.head.kind !== 'COLLECT';
    step.fingerprint = await fingerprintOf(step.path, isMoved ? MAX_MOVE_READ_BYTES : undefined);
    if (nlink > 1 && plan.head.kind !== 'COLLECT') {
      plan.warn('HARD_LINK', step.path, 'The file has other hard links; they stay as they are.');
    }
  } catch (error) {
    step.refusal = reasonOf(error);
    step.isCheckedOut = error instanceof CheckedOutRefusal;
  }
}

/** The folders that the copies need and that are not there. */
export async function newFoldersFor(steps: readonly PlannedStep[]): Promise<string[]> {
  const missing = new Set<string>();
  const isAbsent = async (path: string) => !(await statIfPresent(path).catch(() => true));
  for (const start of new Set(
    steps.flatMap(({ destination }) => (destination ? parentOf(destination) : [])),
  )) {
    for (let at = start; at !== parentOf(at) && (await isAbsent(at)); at = parentOf(at))
      missing.add(at);
  }
  return [...missing];
}
