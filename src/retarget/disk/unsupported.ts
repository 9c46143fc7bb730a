import { codeOf } from '../types.ts';

/** Shares and foreign disks have no owners or modes of their own, or do not let them be set. */
export async function unlessUnsupported(call: Promise<void>): Promise<void> {
  try {
    await call;
  } catch (error) {
    if (!['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS'].includes(codeOf(error) ?? '')) {
      throw error;
    }
  }
}
