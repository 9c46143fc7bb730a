import { messageOf } from '../../errors.ts';
import type { Session } from './session.ts';

/** Finishes the retargets that a kill cut short. A failure here keeps nothing else from starting. */
export async function finishRetargets(session: Session, actor: { local: boolean }): Promise<void> {
  if (!session.hasStore) return;
  const services = await session.services();
  const { recoverRetargets } = await import('../../retarget/run/index.ts');
  try {
    for (const { id, state } of await recoverRetargets(services, actor)) {
      const now = state.toLowerCase().replace('_', ' ');
      session.out.note(`Finished the interrupted retarget ${id}: it is ${now}.`);
    }
  } catch (error) {
    session.out.note(`warning: An interrupted retarget was not finished: ${messageOf(error)}`);
  }
}
