import { FileHistory, ReferenceAge, type ReferenceAgeRow } from '../../graph/model/history.ts';
import { ageId } from '../../graph/history/entries.ts';
import { builder, dateOf } from '../core/builder.ts';
import { ReferenceType } from '../core/refs.ts';

const UsedSinceType = builder
  .objectRef<Omit<ReferenceAgeRow, 'id' | 'fileId'>>('UsedSince')
  .implement({
    description: 'Since when a scene has had a reference without a break, as index runs saw it.',
    fields: (t) => ({
      at: t.field({
        type: 'DateTime',
        description:
          'When an index run first found it. A new path with the same file name keeps this.',
        resolve: ({ sinceMs }) => new Date(sinceMs),
      }),
      exact: t.exposeBoolean('exact', {
        description: 'True when the reading before did not have it. False means "at least since".',
      }),
      repathedAt: t.field({
        type: 'DateTime',
        nullable: true,
        description: 'When it was found with its present path, if it had another before.',
        resolve: ({ repathedMs }) => dateOf(repathedMs),
      }),
    }),
  });

builder.objectField(ReferenceType, 'usedSince', (t) =>
  t.field({
    type: UsedSinceType,
    nullable: true,
    description:
      'Since when the scene has it; null if it has no history. Trimming does not change it.',
    resolve: async (reference, _, { load }) => {
      const [age, history] = await Promise.all([
        load.byId(ReferenceAge, ageId(reference.sceneId, reference)),
        load.byId(FileHistory, reference.sceneId),
      ]);
      const sinceMs = history?.firstIndexedMs ?? null;
      return age ?? (sinceMs === null ? null : { sinceMs, exact: false, repathedMs: null });
    },
  }),
);
