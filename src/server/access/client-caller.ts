import { messageOf, ScenetraceError } from '../../errors.ts';
import { parseMapping } from '../../paths/mappings.ts';
import { actingAs } from '../../resolvers/core/acting-user.ts';
import { WRITES_OFF, type Caller } from '../../resolvers/core/context.ts';
import type { ClientOptions } from '../client-options.ts';
import { Refusal } from '../refusal.ts';

/** The caller as the client's options describe it. They give no right that it did not have. */
export function withClientOptions(caller: Caller, options: ClientOptions): Caller {
  const { login, user, map = [], readOnly } = options;
  try {
    return {
      ...actingAs(caller, user ?? (caller.nameIsOpen ? login : undefined)),
      mappings: map.map((text) => parseMapping(text)),
      writeRefusal: caller.writeRefusal ?? (readOnly ? WRITES_OFF : null),
    };
  } catch (error) {
    const code = error instanceof ScenetraceError ? error.code : 'BAD_USER_INPUT';
    throw new Refusal(code === 'WRONG_USER' ? 403 : 400, code, messageOf(error));
  }
}
