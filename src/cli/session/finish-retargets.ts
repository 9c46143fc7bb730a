import { messageOf } from '../../errors.ts';
import { RecoverRetargetsDocument } from '../generated/operations.ts';
import type { Session } from './session.ts';

/** Finishes the retargets that a kill cut short. A failure here keeps nothing else from starting. */
export async function finishRetargets(session: Session, actor: { local: boolean }): Promise<void> {
  if (!session.hasStore) return;
  const recover = await recovery(session, actor);
  try {
    for (const { id, state } of await recover()) {
      const now = state.toLowerCase().replace('_', ' ');
      session.out.note(`Finished the interrupted retarget ${id}: it is ${now}.`);
    }
  } catch (error) {
    session.out.note(`warning: An interrupted retarget was not finished: ${messageOf(error)}`);
  }
}

async function recovery(session: Session, actor: { local: boolean }) {
  const server = await session.server();
  if (server) {
    return async () =>
      server.canWrite ? (await session.ask(RecoverRetargetsDocument)).recoverRetargets : [];
  }
  const services = await session.services();
  const { recoverRetargets } = await import('../../retarget/run/index.ts');
  return () => recoverRetargets(services, actor);
}
