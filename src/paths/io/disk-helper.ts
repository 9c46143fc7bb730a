// The helper process: makes the calls that it is sent, all at once, and answers as each ends.
import { calls } from './calls.ts';
import type { Answer, Request } from './helper-process.ts';

process.on('disconnect', () => process.exit());
process.on('message', ({ id, name, args }: Request) => {
  // The parent may have gone meanwhile.
  const answer = (message: Answer) => process.send?.(message, () => {});
  (calls[name] as (...args: unknown[]) => Promise<unknown>)(...args).then(
    (value) => answer({ id, value }),
    ({ message, code, syscall }: NodeJS.ErrnoException) =>
      answer({ id, error: { message, code, syscall } }),
  );
});
