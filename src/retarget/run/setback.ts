import { fewAtOnce } from '../disk/few-at-once.ts';
import { reasonOf, Refusal } from '../types.ts';
import type { Step } from './journal.ts';

export interface Setback {
  outcome: 'REFUSED' | 'FAILED';
  reason: string;
  step?: Step;
}

export async function setbackOf(work: () => Promise<void>, step?: Step): Promise<Setback | null> {
  try {
    await work();
    return null;
  } catch (error) {
    return {
      outcome: error instanceof Refusal ? 'REFUSED' : 'FAILED',
      reason: reasonOf(error),
      step,
    };
  }
}

/** The first, in the order of the steps. */
export async function firstSetback(
  steps: readonly Step[],
  check: (step: Step) => Promise<void>,
): Promise<Setback | null> {
  let isStopped = false;
  const setbacks = await fewAtOnce(steps, async (step) => {
    const setback = isStopped ? null : await setbackOf(() => check(step), step);
    if (setback) isStopped = true;
    return setback;
  });
  return setbacks.find(Boolean) ?? null;
}
