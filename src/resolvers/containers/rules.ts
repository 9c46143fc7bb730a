import type { ContainerRow, FactOrigin } from '../../graph/model/contents/containers.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { updateOf } from './state.ts';

export const ContainerAccess = describedEnum(
  'ContainerAccess',
  'What whoever inherits a container may change.',
  {
    NO_ACCESS: 'Nothing.',
    ONLY_EDIT_IN_PLACE: 'The definition itself, one user at a time.',
    ONLY_ADD_NEW_OBJECTS: 'Objects may be added.',
    ANYTHING_UNLOCKED: 'Whatever is not locked.',
  },
);

export const ContainerLock = describedEnum('ContainerLock', 'What a container can lock.', {
  MATERIALS: 'All materials.',
  MODIFIERS: 'All modifiers.',
  TRANSFORMS: 'All transforms.',
  OBJECTS: 'All base objects.',
});

export const ContainerProxyType = describedEnum('ContainerProxyType', 'What a container shows.', {
  NONE: 'Its definition.',
  ALTERNATE: 'Its current alternate, in place of the definition.',
});

const FactOriginType = describedEnum('FactOrigin', 'How a fact is known.', {
  READ: 'From bytes whose meaning has been seen in real files.',
  INFERRED: 'From bytes whose meaning is a reasoned guess, or from other facts.',
  DECLARED: "From the scene's manifest.",
});

export const ContainerOrigins = builder.objectRef<ContainerRow>('ContainerOrigins').implement({
  description: 'How each fact of a container is known; null where it is not.',
  fields: (t) => {
    const origin = (field: string, of: (row: ContainerRow) => FactOrigin | null) =>
      t.field({
        type: FactOriginType,
        nullable: true,
        description: `Of \`${field}\`.`,
        resolve: of,
      });
    const declared = (field: 'accessType' | 'lockedContents' | 'proxyType' | 'editingUser') =>
      origin(field, (row) => (row[field] === null ? null : 'DECLARED'));
    return {
      contents: origin('contents', () => 'READ'),
      definitions: origin('definitions', (row) => row.definitionsOrigin),
      alternateDefinitions: origin('alternateDefinitions', (row) => row.alternatesOrigin),
      currentAlternateIndex: origin('currentAlternateIndex', (row) => row.currentAlternateOrigin),
      accessType: declared('accessType'),
      inheritedAccessType: origin('inheritedAccessType', (row) => row.inheritedAccessOrigin),
      lockedContents: declared('lockedContents'),
      proxyType: declared('proxyType'),
      editingUser: declared('editingUser'),
      updateNeeded: t.field({
        type: FactOriginType,
        nullable: true,
        description: 'Of `updateNeeded`.',
        resolve: async (row, _, { load }) => (await updateOf(load, row))?.origin,
      }),
    };
  },
});
