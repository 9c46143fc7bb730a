import { DependsOn } from '../../graph/model/files.ts';
import { builder } from '../core/builder.ts';
import { LinkType, ReachConnection } from './reach.ts';

builder.objectField(ReachConnection, 'links', (t) =>
  t.field({
    type: [LinkType],
    description:
      'For drawing: every direct dependency between two files that are on this page or among ' +
      'the `subjects`, and not only those of a shortest chain. With `shownOnly`, those of the chains that show.',
    resolve: async (listing, _, { load }) => {
      const { nodes } = await listing.page();
      const files = [...listing.subjects, ...nodes.map(({ file }) => file)];
      const ids = new Set(files.map(({ id }) => id));
      // From the end that the traversal follows, so that little is read beyond what it reached.
      const by = listing.direction === 'dependents' ? 'toId' : 'fromId';
      const rows = listing.shownEdges
        ? [await listing.shownEdges()]
        : await Promise.all([...ids].map((id) => load.rows(DependsOn, by, id)));
      return rows.flat().filter(({ fromId, toId }) => ids.has(fromId) && ids.has(toId));
    },
  }),
);
