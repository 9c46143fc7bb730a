import { ScenetraceError } from '../../errors.ts';
import { isSameUser } from '../../graph/history/check-outs.ts';
import { builder } from './builder.ts';
import type { Caller } from './context.ts';
import { badInput } from './paging.ts';

const MAX_USER_LENGTH = 200;

export const userArg = builder.args((t) => ({
  user: t.string({
    description: 'Who acts, where no token tells. With a token, any name but its own is refused.',
  }),
}));

/** Who acts. A token's holder cannot take another name, or breaking a lock would leave no trace. */
export function actingAs(caller: Caller, user: string | null | undefined): Caller {
  const given = user?.trim();
  const fixed = caller.nameIsOpen ? null : caller.name;
  if (given && fixed !== null && !isSameUser(given, fixed)) {
    throw new ScenetraceError(
      'WRONG_USER',
      `This request comes from ${fixed}, and cannot act as another user.`,
    );
  }
  const name = fixed ?? (given || caller.name);
  checkLength('A user name', name ?? '', MAX_USER_LENGTH);
  return { ...caller, name };
}

export function requiredName({ name }: Caller): string {
  if (name?.trim()) return name;
  throw new ScenetraceError('USER_REQUIRED', 'Nobody is known to be asking: name the user.');
}

export function checkLength(what: string, text: string, limit: number): void {
  if (text.length > limit)
    throw badInput(`${what} may have ${limit} characters, but this has ${text.length}.`);
}
