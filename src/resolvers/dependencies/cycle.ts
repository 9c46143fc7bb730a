import type { FileRow } from '../../graph/model/files.ts';
import { findCycles } from '../../analysis/dependencies/cycles.ts';
import { builder } from '../core/builder.ts';
import { SceneType } from '../core/refs.ts';

const CycleType = builder.objectRef<FileRow[]>('Cycle').implement({
  description: 'Scenes that load each other, which 3ds Max reports as an error at the next load.',
  fields: (t) => ({
    scenes: t.field({ type: [SceneType], description: 'By path.', resolve: (scenes) => scenes }),
  }),
});

builder.queryField('cycles', (t) =>
  t.field({
    type: [CycleType],
    description: 'Groups of scenes that load each other. Overlays make no cycle.',
    args: {
      activeOnly: t.arg.boolean({
        defaultValue: false,
        description: 'Leave out cycles that a disabled xref holds open.',
      }),
    },
    resolve: (_, { activeOnly }, { load, store }) =>
      load.once(['cycles', activeOnly], () => findCycles(store, activeOnly ?? false)),
  }),
);
