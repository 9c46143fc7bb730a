import type { ACCESS_TYPES, PROXY_TYPES } from '../../../formats/manifest/container-rules.ts';
import {
  boolean,
  defineEdge,
  defineNode,
  integer,
  link,
  optional,
  text,
  texts,
  type RowOf,
} from '../../query/kind.ts';

export type AccessType = (typeof ACCESS_TYPES)[number];
export type FactOrigin = 'READ' | 'INFERRED' | 'DECLARED';

export const Container = defineNode(
  'Container',
  {
    sceneId: link('File', 'HAS_CONTAINER', 'in'),
    objectId: link('SceneObject', 'IS_CONTAINER', 'in'),
    definitionsOrigin: text<FactOrigin>(),
    alternatesOrigin: text<FactOrigin>(),
    /** Empty entries count, and have no edge. */
    alternateCount: integer(),
    currentAlternateIndex: optional(integer()),
    currentAlternateOrigin: optional(text<FactOrigin>()),

    // Only a manifest gives these.
    accessType: optional(text<AccessType>()),
    inheritedAccessType: optional(text<AccessType>()),
    inheritedAccessOrigin: optional(text<FactOrigin>()),
    lockedContents: optional(texts()),
    proxyType: optional(text<(typeof PROXY_TYPES)[number]>()),
    editingUser: optional(text()),
    updateNeeded: optional(boolean()),
  },
  { indexes: [['sceneId'], ['objectId']] },
);
export type ContainerRow = RowOf<typeof Container>;

export const Contains = defineEdge('CONTAINS', { from: 'Container', to: 'SceneObject' }, {});

/** DEFINITION where it is not known whether it is the local or the source one. */
export type DefinitionRole = 'DEFINITION' | 'LOCAL' | 'SOURCE' | 'ALTERNATE';

export const DefinedBy = defineEdge(
  'DEFINED_BY',
  { from: 'Container', to: 'Reference' },
  { role: text<DefinitionRole>(), position: integer() },
  ['role', 'position'],
);
