import { fold } from '../../../text/fold.ts';

export interface Comparison {
  /** How many values were held against each other. */
  compared: number;
  differences: { fact: string; expected: unknown; actual: unknown }[];
  /** What 3ds Max could not tell. */
  unread: { fact: string; cause: string }[];
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The cause, where a call failed in 3ds Max and left this in place of its value. */
export const failureOf = (value: unknown) =>
  isRecord(value) && typeof value.failed === 'string' ? value.failed : null;

/** Holds `actual` against all that `expected` states. It may state more. */
export function compare(expected: unknown, actual: unknown): Comparison {
  const result: Comparison = { compared: 0, differences: [], unread: [] };
  const visit = (fact: string, want: unknown, have: unknown): void => {
    const cause = failureOf(want);
    if (cause !== null) result.unread.push({ fact, cause });
    else if (isRecord(want) && isRecord(have) && failureOf(have) === null) {
      for (const key of Object.keys(want))
        visit(fact ? `${fact}.${key}` : key, want[key], have[key]);
    } else if (Array.isArray(want) && Array.isArray(have) && want.length === have.length) {
      want.forEach((each, at) => visit(`${fact}[${at}]`, each, have[at]));
    } else {
      result.compared++;
      if (want !== have) result.differences.push({ fact, expected: want, actual: have ?? null });
    }
  };
  visit('', expected, actual);
  return result;
}

/**
 * Spells each path into `folder` from there on, in one way. A path that leads elsewhere stays as it
 * is, so that of a copy which still leads to its original differs.
 */
export function within(folder: string, facts: unknown): unknown {
  const spelled = (path: string) => fold(path).replaceAll('\\', '/');
  const prefix = `${spelled(folder)}/`;
  const visit = (value: unknown): unknown => {
    if (typeof value === 'string' && spelled(value).startsWith(prefix))
      return `./${spelled(value).slice(prefix.length)}`;
    if (Array.isArray(value)) return value.map(visit);
    if (!isRecord(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, visit(each)]));
  };
  return visit(facts);
}
