import { SceneObject } from '../../graph/model/contents/objects.ts';
import { Reference } from '../../graph/model/references.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { ReferenceType, SceneType } from '../core/refs.ts';
import { SceneObjectType } from '../objects/refs.ts';
import { rootOf, xrefsOf, xrefsUnder, type PlacedXRef, type XRefRoot } from './nesting.ts';

const XRefRootType = builder.objectRef<XRefRoot>('XRefRoot');
export const XRefSceneType = builder.objectRef<PlacedXRef>('XRefScene');

const XRefState = describedEnum(
  'XRefState',
  'Whether an XRef scene would be loaded at its place in the tree.',
  {
    LOADED: 'It would.',
    MISSING: 'Its file is not found.',
    DISABLED: 'It is switched off.',
    NESTED_OVERLAY: 'It is an overlay of a scene that is not the one opened.',
    CYCLE: 'Its scene is already open above it.',
    NOT_A_SCENE: 'Its file is not in the scene format.',
  },
);

const isOutdated = ({ target, holder }: PlacedXRef) =>
  (target.modifiedMs ?? -Infinity) > (holder.scene.modifiedMs ?? Infinity);

XRefRootType.implement({
  description: 'A scene at its place in the tree of XRef scenes.',
  fields: (t) => ({
    scene: t.expose('scene', { type: SceneType, description: 'The scene under this root.' }),
    xrefs: t.field({
      type: [XRefSceneType],
      description: 'Its own XRef scenes, in dialog order.',
      resolve: (root, _, { load }) => xrefsOf(root, load),
    }),
    xrefCount: t.int({
      description: 'How many `xrefs` it has.',
      resolve: async (root, _, { load }) => (await xrefsOf(root, load)).length,
    }),
    nestedXRefCount: t.int({
      description:
        'How many XRef scenes lie at any depth under this root, each counted once; nested overlays are not.',
      resolve: async (root, _, { load }) => (await xrefsUnder(root, load)).length,
    }),
    unresolved: t.field({
      type: [XRefSceneType],
      description: 'Those whose file is missing, at any depth under this root, each once.',
      resolve: async (root, _, { load }) =>
        (await xrefsUnder(root, load)).filter(({ target }) => !target.exists),
    }),
    outdated: t.field({
      type: [XRefSceneType],
      description:
        'Those whose file was saved after the scene that has them, at any depth, each once.',
      resolve: async (root, _, { load }) => (await xrefsUnder(root, load)).filter(isOutdated),
    }),
  }),
});

XRefSceneType.implement({
  description: 'A whole file that a scene brings in under a root of its own.',
  fields: (t) => ({
    index: t.exposeInt('index', { description: '1-based.' }),
    reference: t.field({
      type: ReferenceType,
      description: 'Its stored path.',
      resolve: ({ referenceId }, _, { load }) => load.linked(Reference, referenceId),
    }),
    state: t.expose('state', {
      type: XRefState,
      description: 'Whether it loads here, or why not.',
    }),
    root: t.field({
      type: XRefRootType,
      nullable: true,
      description:
        'Null where it would not be loaded: missing, disabled, a nested overlay, or closing a cycle.',
      resolve: rootOf,
    }),
    outdated: t.boolean({
      description: 'Whether its file was saved after the scene that has it.',
      resolve: isOutdated,
    }),
    autoUpdate: t.exposeBoolean('autoUpdate', { description: 'Reloaded when its file is saved.' }),
    boxDisplay: t.exposeBoolean('boxDisplay', { description: 'Shown as boxes.' }),
    hidden: t.exposeBoolean('hidden', { description: 'Not shown; it still renders.' }),
    disabled: t.exposeBoolean('disabled', { description: 'Not loaded.' }),
    overlay: t.exposeBoolean('overlay', {
      description: 'Loaded only when its own scene is the one opened.',
    }),
    ignoreLights: t.exposeBoolean('ignoreLights', { description: 'Its lights are left out.' }),
    ignoreCameras: t.exposeBoolean('ignoreCameras', { description: 'Its cameras are left out.' }),
    ignoreShapes: t.exposeBoolean('ignoreShapes', { description: 'Its shapes are left out.' }),
    ignoreHelpers: t.exposeBoolean('ignoreHelpers', { description: 'Its helpers are left out.' }),
    ignoreAnimation: t.exposeBoolean('ignoreAnimation', {
      description: 'Its animation is left out.',
    }),
  }),
});

builder.objectField(SceneType, 'root', (t) =>
  t.field({
    type: XRefRootType,
    description: 'The XRef scenes as 3ds Max would nest them on opening this scene.',
    resolve: (scene) => ({ scene, above: null }),
  }),
);

builder.objectField(XRefSceneType, 'parent', (t) =>
  t.field({
    type: SceneObjectType,
    nullable: true,
    description: 'The object that it is bound to. Where a file keeps this is inferred.',
    resolve: ({ parentId }, _, { load }) => load.byId(SceneObject, parentId),
  }),
);
