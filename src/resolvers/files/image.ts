import type { FileRow } from '../../graph/model/files.ts';
import { Reference, ResolvesTo } from '../../graph/model/references.ts';
import { traversal } from '../../graph/traversal/rules.ts';
import { linked, related, type Where } from '../../graph/query/where.ts';
import { builder } from '../core/builder.ts';
import type { Context } from '../core/context.ts';
import { AssetType, SceneType } from '../core/refs.ts';
import { loadReach } from '../dependencies/listing.ts';

const IMAGE_EXTENSIONS =
  'bmp cin dds dib exr fxr gif hdr icb jfif jpe jpeg jpg pic png psb psd rgb rgbe rla rpf sgi tga tif tiff tx vda vst webp';

/** The header need not be readable. An image list is text; the images that it names count. */
const isTexture: Where<FileRow> = {
  kind: 'ASSET',
  exists: true,
  not: { extension: 'ifl' },
  or: [
    { extension: { in: IMAGE_EXTENSIONS.split(' ') } },
    {
      has: related(ResolvesTo, 'toId', { has: linked('fromId', Reference, { typeKey: 'bitmap' }) }),
    },
  ],
};

const ImageType = builder.objectRef<FileRow>('Image').implement({
  description: "What an image's header says. A field is null where the header does not say.",
  fields: (t) => ({
    format: t.string({
      description:
        'By the bytes, whatever the name: PNG, JPEG, TGA, TIFF, BMP, DDS, EXR, HDR, PSD.',
      resolve: ({ imageFormat }) => imageFormat ?? '',
    }),
    width: t.exposeInt('width', { nullable: true, description: 'In pixels.' }),
    height: t.exposeInt('height', { nullable: true, description: 'In pixels.' }),
    bitDepth: t.exposeInt('bitDepth', {
      nullable: true,
      description: 'Bits of the widest colour channel, once decoded.',
    }),
    alpha: t.exposeBoolean('alpha', {
      nullable: true,
      description: 'Whether it has an alpha channel or a transparent colour, used or not.',
    }),
    highDynamicRange: t.exposeBoolean('highDynamicRange', {
      nullable: true,
      description: 'Whether its samples can go past white.',
    }),
  }),
});

builder.objectField(AssetType, 'image', (t) =>
  t.field({
    type: ImageType,
    nullable: true,
    description: 'Null when it is no image of a known format, or its header could not be read.',
    resolve: (file) => (file.imageFormat === null ? null : file),
  }),
);

const textureArgs = builder.args((t) => ({
  activeOnly: t.boolean({ defaultValue: false, description: 'As for `dependencies`.' }),
}));

builder.objectFields(SceneType, (t) => ({
  textureBytes: t.field({
    type: 'ByteCount',
    description:
      'The size on disk of the images and bitmaps among its `dependencies`, so with xrefs; each file once.',
    args: textureArgs,
    resolve: async ({ id }, args, context) => (await texturesOf(context, id, args)).bytes,
  }),
  textureCount: t.int({
    description: 'How many files `textureBytes` adds up. Missing ones are not among them.',
    args: textureArgs,
    resolve: async ({ id }, args, context) => (await texturesOf(context, id, args)).total,
  }),
}));

function texturesOf(context: Context, sceneId: string, args: { activeOnly?: boolean | null }) {
  const rules = traversal('dependencies', args);
  return loadReach(context, [sceneId], { ...rules, where: isTexture, limit: 0, withBytes: true });
}
