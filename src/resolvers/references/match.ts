import { Matcher, type Confidence, type Match } from '../../analysis/missing/matcher.ts';
import { File } from '../../graph/model/files.ts';
import { fileId } from '../../graph/model/ids.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { FileType, ReferenceType } from '../core/refs.ts';

const ConfidenceType = describedEnum<Confidence>('Confidence', 'How far a match can be trusted.', {
  STRONG: 'More than its name speaks for it, and nothing against it. A relink takes it.',
  WEAK: 'A person should look at it first.',
});

export const MatchType = builder
  .objectRef<Pick<Match, 'path' | 'confidence' | 'reasons'>>('Match')
  .implement({
    description: 'A file that a missing path may mean.',
    fields: (t) => ({
      path: t.exposeString('path', { description: 'Local. For tiles or frames, that of the set.' }),
      confidence: t.expose('confidence', {
        type: ConfidenceType,
        description: 'How far it can be trusted.',
      }),
      reasons: t.exposeStringList('reasons', { description: 'For it and against it, for people.' }),
      file: t.field({
        type: FileType,
        nullable: true,
        description: 'Null for a set, and for a file that the index does not have.',
        resolve: ({ path }, _, { load }) => load.byId(File, fileId(path)),
      }),
    }),
  });

builder.objectField(ReferenceType, 'matches', (t) =>
  t.field({
    type: [MatchType],
    description:
      'If it is missing: the files that it may mean, best first, as a relink weighs them.',
    resolve: async (reference, _, { load, store }) => {
      if (reference.status !== 'MISSING') return [];
      const matcher = await load.once('matcher', async () => new Matcher(store));
      return matcher.matchesFor(
        reference,
        (await load.linked(File, reference.sceneId)).projectFolder,
      );
    },
  }),
);
