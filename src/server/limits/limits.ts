import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../../resolvers/core/paging.ts';
import { badSetting } from '../refusal.ts';

/** Each limit of one request: its default, the flag that sets it, and the code of its error. */
export const LIMITS = {
  bodyBytes: limit(8 * 1024 * 1024, 'max-body-bytes', 'BODY_TOO_LARGE', 'bytes in a body'),
  tokens: limit(20_000, 'max-query-tokens', 'QUERY_TOO_LONG', 'words and signs in a query'),
  depth: limit(50, 'max-depth', 'QUERY_TOO_DEEP', 'levels of fields'),
  aliases: limit(1000, 'max-aliases', 'TOO_MANY_ALIASES', 'aliases and repeated fields'),
  cost: limit(2_000_000, 'max-cost', 'QUERY_TOO_COSTLY', 'units of cost (values in the answer)'),
  answerBytes: limit(
    64 * 1024 * 1024,
    'max-answer-bytes',
    'ANSWER_TOO_LARGE',
    'bytes in an answer',
  ),
  memory: limit(200, 'max-query-memory', 'QUERY_TOO_LARGE', 'MB of memory for long queries'),
  seconds: limit(120, 'max-seconds', 'QUERY_TOO_SLOW', 'seconds for a query'),
  pageSize: limit(MAX_PAGE_SIZE, 'max-page-size', 'BAD_USER_INPUT', 'items in a page'),
};

const RANGES: Record<string, [least: number, most: number]> = {
  pageSize: [DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE],
  // The program itself takes about half of the least.
  memory: [100, 1_000_000],
};

export type Limits = Record<keyof typeof LIMITS, number>;

export function limitsOf(given: Partial<Limits> = {}): Limits {
  const entries = Object.entries(LIMITS).map(([name, { standard, flag }]) => {
    const value = given[name as keyof Limits] ?? standard;
    const [least, most] = RANGES[name] ?? [1, 2 ** 40];
    if (Number.isInteger(value) && value >= least && value <= most) return [name, value];
    throw badSetting(`--${flag} must be a whole number from ${least} to ${most}, but is ${value}.`);
  });
  return Object.fromEntries(entries) as Limits;
}

function limit(standard: number, flag: string, code: string, what: string) {
  return { standard, flag, code, what };
}
