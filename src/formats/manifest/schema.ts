import { z } from 'zod';
import { ACCESS_TYPES, LOCKS, PROXY_TYPES } from './container-rules.ts';

export const MANIFEST_VERSION = 1;

const MAX_PATH_LENGTH = 1000;
const MAX_ENTRIES = 10_000;
const ASSET_ID = /^\{?[0-9a-fA-F]{8}(-?[0-9a-fA-F]{4}){3}-?[0-9a-fA-F]{12}\}?$/;

const count = z.int().min(0);
const path = z.string().max(MAX_PATH_LENGTH);
const unknownIfAbsent = <T extends z.ZodType>(type: T, description: string) =>
  type.nullable().optional().describe(description);

const definitionFile = z
  .union([
    path,
    z.strictObject({
      path,
      assetId: unknownIfAbsent(
        z.string().regex(ASSET_ID),
        "The asset's id, as a GUID or as the 32 hex digits of its bytes.",
      ),
    }),
    z.null(),
  ])
  .meta({ id: 'definitionFile', description: 'A stored path. Null or an empty path is no file.' });

const container = z.strictObject({
  name: z.string().describe("The name of the container's node, in its exact letter case."),
  contentCount: unknownIfAbsent(count, 'How many nodes of its contents are saved in the scene.'),
  localDefinition: definitionFile.optional(),
  sourceDefinition: definitionFile.optional(),
  alternateDefinitions: unknownIfAbsent(
    z.array(definitionFile).max(MAX_ENTRIES),
    'In order, with the empty entries.',
  ),
  currentAlternateIndex: unknownIfAbsent(count.max(MAX_ENTRIES), 'Zero-based.'),
  proxyType: unknownIfAbsent(z.enum(PROXY_TYPES), 'ALTERNATE shows the current alternate.'),
  accessType: unknownIfAbsent(z.enum(ACCESS_TYPES), 'What it grants to whoever inherits it.'),
  inheritedAccessType: unknownIfAbsent(z.enum(ACCESS_TYPES), 'What its source grants to it.'),
  lockedContents: unknownIfAbsent(z.array(z.enum(LOCKS)), 'The locks that are set.'),
  editingUser: unknownIfAbsent(z.string().max(MAX_PATH_LENGTH), 'Who is editing its definition.'),
  updateNeeded: unknownIfAbsent(z.boolean(), 'Whether it was out of date at the save.'),
});

export const manifestSchema = z
  .strictObject({
    $schema: z.string().optional().describe('For editors. It is never fetched.'),
    version: z.literal(MANIFEST_VERSION).describe('The version of this format.'),
    writer: unknownIfAbsent(z.string(), 'What wrote it, for people.'),
    file: unknownIfAbsent(
      z.strictObject({
        size: unknownIfAbsent(count, 'In bytes.'),
        modifiedAt: unknownIfAbsent(z.iso.datetime({ offset: true }), 'With Z or an offset.'),
      }),
      'The scene file right after the save. Ignored in a stream.',
    ),
    containers: z
      .array(container)
      .max(MAX_ENTRIES)
      .describe('One for each container that is saved in the scene.'),
  })
  .meta({
    title: 'scenetrace manifest',
    description: "What 3ds Max knows about a scene's containers and the file's bytes do not say.",
  });

export type Manifest = z.infer<typeof manifestSchema>;
export type DeclaredContainer = z.infer<typeof container>;
export type DeclaredFile = z.infer<typeof definitionFile>;

/** The text of schema/manifest.schema.json. */
export function manifestJsonSchema(): string {
  return `${JSON.stringify(z.toJSONSchema(manifestSchema, { io: 'input' }), null, 2)}\n`;
}
