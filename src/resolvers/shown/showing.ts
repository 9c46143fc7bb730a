import type { Showing, ShowingStep } from '../../analysis/shown/showings.ts';
import { Material } from '../../graph/model/contents/objects.ts';
import { File } from '../../graph/model/files.ts';
import { Reference } from '../../graph/model/references.ts';
import { builder } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { wholeListing } from '../core/paging.ts';
import { FileType, ReferenceType } from '../core/refs.ts';
import { AssetPlace } from '../objects/asset-use.ts';
import { MaterialType, SceneObjectType } from '../objects/refs.ts';
import { placedXRef, type XRefRoot } from '../xrefs/nesting.ts';
import { XRefItemType } from '../xrefs/xref-item.ts';
import { XRefSceneType } from '../xrefs/xref-scene.ts';
import { ReachType } from '../dependencies/reach.ts';

/** With the files above it, the open scene last. */
type PlacedStep = ShowingStep & { above: string[] };

const StepType = builder.objectRef<PlacedStep>('ShowingStep').implement({
  description: 'One file on the way from what is shown up to the open scene.',
  fields: (t) => ({
    file: t.field({
      type: FileType,
      description: 'A scene, or a document or image list in between.',
      resolve: ({ fileId }, _, { load }) => load.linked(File, fileId),
    }),
    reference: t.field({
      type: ReferenceType,
      nullable: true,
      description: 'The path by which a scene names the file of the step before.',
      resolve: ({ sourceId }, _, { load }) => load.byId(Reference, sourceId),
    }),
    object: t.field({
      type: SceneObjectType,
      nullable: true,
      description: 'The object of this scene that has it.',
      resolve: ({ object }) => object,
    }),
    xrefItem: t.field({
      type: XRefItemType,
      nullable: true,
      description: 'The XRef object, material or controller that takes it from the step before.',
      resolve: ({ item }) => item,
    }),
    xrefScene: t.field({
      type: XRefSceneType,
      nullable: true,
      description: 'The XRef scene that brings in the step before.',
      async resolve({ xref, fileId, above }, _, { load }) {
        if (!xref) return null;
        const files = await Promise.all([fileId, ...above].map((id) => load.linked(File, id)));
        const root = files.reduceRight<XRefRoot | null>((above, scene) => ({ scene, above }), null);
        return root && placedXRef(xref, root, load);
      },
    }),
  }),
});

const ShowingType = builder.objectRef<Showing>('Showing').implement({
  description: 'One object, or one other place, at which something shows in an open scene.',
  fields: (t) => ({
    object: t.field({
      type: SceneObjectType,
      nullable: true,
      description:
        'As the open scene has it: an XRef object and not its source, or an object of an XRef ' +
        'scene. Null where no object is known to have it, as in the environment.',
      resolve: ({ object }) => object,
    }),
    place: t.field({
      type: AssetPlace,
      nullable: true,
      description: 'What the file serves in the scene that names it.',
      resolve: ({ use }) => use?.place,
    }),
    map: t.field({
      type: MaterialType,
      nullable: true,
      description: 'The map that holds the file.',
      resolve: ({ use }, _, { load }) => load.byId(Material, use?.mapId ?? null),
    }),
    material: t.field({
      type: MaterialType,
      nullable: true,
      description: 'The nearest material above that map.',
      resolve: ({ use }, _, { load }) => load.byId(Material, use?.materialId ?? null),
    }),
    chain: t.field({
      type: [StepType],
      description:
        'A shortest chain: from the file that names what is shown, up to the open scene.',
      resolve: ({ steps }) =>
        steps.map((step, at) => ({
          ...step,
          above: steps.slice(at + 1).map(({ fileId }) => fileId),
        })),
    }),
  }),
});

const ShowingConnection = connectionOf(ShowingType);

builder.objectField(ReachType, 'shownOn', (t) =>
  t.field({
    type: ShowingConnection,
    description:
      'In an impact, where this scene shows the subject; in dependencies, where the scene shows ' +
      'this file. Each object and map once, nearest first. Empty where it is not shown.',
    args: pageArgs,
    resolve: (reach, args) => wholeListing(args, () => reach.showings()),
  }),
);
