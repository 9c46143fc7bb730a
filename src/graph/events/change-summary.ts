import type { ResolutionStatus } from '../../paths/types.ts';
import type { GraphEventRow } from '../model/events.ts';

/** How many items of one topic an event names. The rest are only counted. */
export const MAX_LISTED = 100;

const TOPICS = [
  'added',
  'changed',
  'removed',
  'read',
  'references',
  'checkOuts',
  'retargets',
  'folders',
] as const;
export type Topic = (typeof TOPICS)[number];

/** A file, folder or retarget; or a reference, with the path of its scene. */
export interface Item {
  id: string;
  path: string;
  storedPath?: string;
  from?: ResolutionStatus;
  to?: ResolutionStatus;
}

export interface TopicChanges {
  count: number;
  items: readonly Item[];
}

/** What one or more writes changed. Its size is bounded, however much that was. */
export type ChangeSummary = Readonly<Record<Topic, TopicChanges>>;

export function summaryOf(lists: Partial<Record<Topic, readonly Item[]>> = {}): ChangeSummary {
  return byTopic((topic) => {
    const items = lists[topic] ?? [];
    return { count: items.length, items: items.slice(0, MAX_LISTED) };
  });
}

export function mergeSummaries(earlier: ChangeSummary, later: ChangeSummary): ChangeSummary {
  return byTopic((topic) => ({
    count: earlier[topic].count + later[topic].count,
    items: [...earlier[topic].items, ...later[topic].items].slice(0, MAX_LISTED),
  }));
}

export function isEmpty(summary: ChangeSummary): boolean {
  return TOPICS.every((topic) => summary[topic].count === 0);
}

export function isTruncated(summary: ChangeSummary): boolean {
  return TOPICS.some((topic) => summary[topic].count > summary[topic].items.length);
}

export function fieldsOf(summary: ChangeSummary) {
  const items = TOPICS.flatMap((topic) => summary[topic].items);
  return {
    ...byTopic((topic) => summary[topic].count),
    topics: TOPICS.flatMap((topic) => summary[topic].items.map(() => topic)),
    subjectIds: items.map(({ id }) => id),
    paths: items.map(({ path }) => path),
    storedPaths: items.map(({ storedPath }) => storedPath ?? ''),
    oldStatuses: items.map(({ from }) => from ?? ''),
    newStatuses: items.map(({ to }) => to ?? ''),
  };
}

export function summaryIn(row: GraphEventRow): ChangeSummary {
  const itemAt = (at: number): Item => ({
    id: row.subjectIds[at] ?? '',
    path: row.paths[at] ?? '',
    storedPath: row.storedPaths[at],
    from: (row.oldStatuses[at] || undefined) as Item['from'],
    to: (row.newStatuses[at] || undefined) as Item['to'],
  });
  return byTopic((topic) => ({
    count: row[topic],
    items: row.topics.flatMap((each, at) => (each === topic ? [itemAt(at)] : [])),
  }));
}

function byTopic<T>(valueOf: (topic: Topic) => T): Record<Topic, T> {
  return Object.fromEntries(TOPICS.map((topic) => [topic, valueOf(topic)])) as Record<Topic, T>;
}
