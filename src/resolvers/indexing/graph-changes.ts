import { ScenetraceError } from '../../errors.ts';
import {
  KEPT_EVENTS,
  lastPosition,
  type ChangeEvent,
  type Position,
} from '../../graph/events/log.ts';
import {
  isTruncated,
  MAX_LISTED,
  type Item,
  type TopicChanges,
} from '../../graph/events/change-summary.ts';
import { File } from '../../graph/model/files.ts';
import { Reference } from '../../graph/model/references.ts';
import { builder } from '../core/builder.ts';
import { FileType, ReferenceType } from '../core/refs.ts';
import { ReferenceStatus } from '../references/filters.ts';

const ChangedFile = builder.objectRef<Item>('ChangedFile').implement({
  description: 'A file that a change was about.',
  fields: (t) => ({
    path: t.exposeString('path', { description: 'Its path at the time.' }),
    file: t.field({
      type: FileType,
      nullable: true,
      description: 'As it is now; null when it has left the graph.',
      resolve: ({ id }, _, { load }) => load.byId(File, id),
    }),
  }),
});

const ChangedReference = builder.objectRef<Required<Item>>('ChangedReference').implement({
  description: 'A stored path that has another status, or leads to another file.',
  fields: (t) => ({
    scenePath: t.exposeString('path', { description: 'The scene that stores it.' }),
    storedPath: t.exposeString('storedPath', { description: 'Exactly as the scene has it.' }),
    from: t.expose('from', { type: ReferenceStatus, description: 'Its status before.' }),
    to: t.expose('to', { type: ReferenceStatus, description: 'Its status after.' }),
    reference: t.field({
      type: ReferenceType,
      nullable: true,
      description: 'As it is now; null when the scene no longer has it in that place.',
      resolve: async ({ id, storedPath }, _, { load }) => {
        const reference = await load.byId(Reference, id);
        return reference?.storedPath === storedPath ? reference : null;
      },
    }),
  }),
});

const totalCount = { description: 'How many there were. One that changed twice counts twice.' };
const listed = `The first ${MAX_LISTED}, oldest first.`;

const ChangedFiles = builder.objectRef<TopicChanges>('ChangedFiles').implement({
  description: 'Files that changed in one way.',
  fields: (t) => ({
    totalCount: t.exposeInt('count', totalCount),
    nodes: t.expose('items', { type: [ChangedFile], description: listed }),
  }),
});

const ChangedReferences = builder.objectRef<TopicChanges>('ChangedReferences').implement({
  description: 'References that changed.',
  fields: (t) => ({
    totalCount: t.exposeInt('count', totalCount),
    nodes: t.field({
      type: [ChangedReference],
      description: listed,
      resolve: ({ items }) => items as Required<Item>[],
    }),
  }),
});

const GraphChange = builder.objectRef<ChangeEvent>('GraphChange').implement({
  description: 'All that has changed since the event before it.',
  fields: (t) => {
    const files = (topic: keyof ChangeEvent['summary'], description: string) =>
      t.field({ type: ChangedFiles, description, resolve: ({ summary }) => summary[topic] });
    return {
      at: t.field({
        type: 'DateTime',
        description: 'When the last of it was written, by the clock of the writer.',
        resolve: ({ atMs }) => new Date(atMs),
      }),
      cursor: t.string({
        description: 'Give it as `after` to go on from here, on any server of this store.',
        resolve: ({ position }) => cursorOf(position),
      }),
      missed: t.exposeBoolean('missed', {
        description:
          `The store keeps its last ${KEPT_EVENTS} writes, and some before those were not seen, ` +
          'or the cursor is of another store. Anything may have changed.',
      }),
      truncated: t.boolean({
        description: 'A list here does not name all that changed, or events were `missed`.',
        resolve: ({ summary, missed }) => missed || isTruncated(summary),
      }),
      added: files('added', 'Files that appeared in an indexed folder.'),
      changed: files('changed', 'Files with a new size or time.'),
      removed: files('removed', 'Files that are gone from an indexed folder.'),
      read: files('read', 'Added or changed files whose content has now been read and stored.'),
      checkOuts: files('checkOuts', 'Files that were checked out, or whose check-out ended.'),
      references: t.field({
        type: ChangedReferences,
        description: 'References that broke, were fixed or lead elsewhere.',
        resolve: ({ summary }) => summary.references,
      }),
      retargetIds: t.idList({
        description: 'Retargets whose applying or undoing began or ended.',
        resolve: ({ summary }) => [...new Set(summary.retargets.items.map(({ id }) => id))],
      }),
      folders: t.stringList({
        description: 'Indexed folders whose run ended, that became unreachable, or were forgotten.',
        resolve: ({ summary }) => [...new Set(summary.folders.items.map(({ path }) => path))],
      }),
    };
  },
});

builder.subscriptionType({
  description: 'Streams of events, which a server sends as server-sent events.',
  fields: (t) => ({
    graphChanged: t.field({
      type: GraphChange,
      description: 'What changes in the store, whichever process changes it.',
      args: {
        after: t.arg.string({
          description: 'The `cursor` of an event, or a `changeCursor`. Without it, from now on.',
        }),
      },
      subscribe: (_, { after }, { feed, request }) =>
        feed.subscribe(typeof after === 'string' ? positionOf(after) : undefined, request?.signal),
      resolve: (event: ChangeEvent | undefined, _, { load }) => {
        // Only an executor that takes a subscription for a query comes here without an event.
        if (!event) throw new ScenetraceError('NEEDS_SERVER', NEEDS_SERVER);
        load.clear();
        return event;
      },
    }),
  }),
});

builder.queryField('changeCursor', (t) =>
  t.string({
    description: 'Ask for it before reading, then give it to `graphChanged` to miss no change.',
    resolve: async (_, __, { store }) => cursorOf(await lastPosition(store)),
  }),
);

const NEEDS_SERVER =
  'A subscription needs a server. Start `scenetrace serve`, and send it to /graphql with the ' +
  'header `Accept: text/event-stream`.';

function cursorOf({ sequence, mark }: Position): string {
  return Buffer.from(`1:${sequence}:${mark}`).toString('base64url');
}

function positionOf(cursor: string): Position {
  const text = Buffer.from(cursor, 'base64url').toString();
  const [, sequence, mark = ''] = /^1:(0(?=:$)|[1-9]\d{0,14}(?=:.)):([0-9a-f]*)$/.exec(text) ?? [];
  if (sequence) return { sequence: Number(sequence), mark };
  throw new ScenetraceError('BAD_USER_INPUT', '`after` is not a cursor of `graphChanged`.');
}
