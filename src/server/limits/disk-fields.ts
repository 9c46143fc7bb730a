import type { GraphQLError } from 'graphql';
import type { Budget } from './budget.ts';

/** Following one path takes about as long as SQLite takes for this many rows. */
const VISITS_PER_PATH = 2000;

type Bill = (budget: Budget, args: Record<string, unknown>) => GraphQLError | null;

const inDiskLane: Bill = (budget) =>
  budget.lane === 'quick' || budget.lane === 'medium' ? budget.passOn('disk') : null;

const onePath: Bill = (budget) => budget.spend('rowsVisited', VISITS_PER_PATH);

/** The root fields whose work is on the disk, where no store call would count it. */
export const DISK_FIELDS: Readonly<Record<string, Bill>> = {
  check: inDiskLane,
  duplicates: inDiskLane,
  nextXRefName: onePath,
  resolvePath(budget, args) {
    // An image list may have 100,000 paths.
    const isList = /\.ifl\b/i.test(String(args.storedPath));
    return isList && budget.lane === 'quick' ? budget.passOn() : onePath(budget, args);
  },
};
