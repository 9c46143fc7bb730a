import { GraphQLError } from 'graphql';
import { Refusal } from '../refusal.ts';
import { LIMITS, type Limits } from './limits.ts';

/** `http` is how Yoga is to answer; with `spec`, clients of plain JSON get 200 as they expect. */
export function limitError(
  name: keyof Limits,
  limits: Limits,
  { advice = '', http, path }: { advice?: string; http?: object; path?: string[] } = {},
): GraphQLError {
  return new GraphQLError(`${messageFor(name, limits)} ${advice}`.trim(), {
    path,
    extensions: { code: LIMITS[name].code, limit: limits[name], http },
  });
}

/** The same where no executor is at work. */
export function limitRefusal(status: number, name: keyof Limits, limits: Limits): Refusal {
  return new Refusal(status, LIMITS[name].code, messageFor(name, limits), {}, limits[name]);
}

function messageFor(name: keyof Limits, limits: Limits): string {
  const { flag, what } = LIMITS[name];
  return `The request passes the limit of ${limits[name]} ${what} (--${flag}).`;
}
