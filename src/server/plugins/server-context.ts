import type { ApiRequest } from '../exchange.ts';
import type { Attempt } from '../limits/lanes.ts';
import type { Note } from '../observe.ts';

/** What Yoga hands to our plug-ins with each request. */
export interface ServerContext {
  attempt: Attempt &
    ApiRequest & {
      note: Note;
      /** Its answer has no end. */
      isSubscription?: boolean;
      /** A result that is too large to become one string. `PLACEHOLDER` stands for it in the body. */
      largeResult?: object;
    };
}
