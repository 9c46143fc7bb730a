import type { ScriptFact } from '../../../formats/scene/facts/contents.ts';
import {
  boolean,
  copiedAs,
  defineEdge,
  defineNode,
  float,
  folded,
  integer,
  link,
  optional,
  text,
  texts,
  type RowOf,
} from '../../query/kind.ts';
import { nativeList } from './native-list.ts';

export type ScriptKind = ScriptFact['kind'];

/** Shared: a text is stored once, however many scenes carry it. */
export const Script = defineNode(
  'Script',
  {
    kind: text<ScriptKind>(),
    text: text(),
    /** All of the text, folded. */
    textKey: folded('text'),
  },
  { large: true },
);
export type ScriptRow = RowOf<typeof Script>;

export const HasScript = defineEdge(
  'HAS_SCRIPT',
  { from: 'File', to: 'Script' },
  { position: integer(), name: optional(text()), objectKeys: optional(texts()) },
  ['position'],
);
export type HasScriptRow = RowOf<typeof HasScript>;

/** Shared. Without an `attribID` each copy has a class id of its own, so the text tells them apart. */
export const AttributeDefinition = defineNode(
  'AttributeDefinition',
  {
    kind: text<'ATTRIBUTE' | 'MODIFIER' | 'PLUGIN'>(),
    name: text(),
    nameKey: text(),
    classId: optional(copiedAs('maxClassId', text())),
    /** The Script that holds its source. */
    scriptId: optional(text()),
  },
  { indexes: [['nameKey']] },
);
export type AttributeDefinitionRow = RowOf<typeof AttributeDefinition>;

export type OwnerKind =
  'OBJECT' | 'BASE_OBJECT' | 'MODIFIER' | 'MATERIAL' | 'ROOT' | 'SCENE' | 'OTHER';

/** The instances in one scene that are alike in definition, values and kind of owner. */
export const CustomAttribute = defineNode(
  'CustomAttribute',
  {
    sceneId: link('File', 'HAS_ATTRIBUTE', 'in'),
    definitionId: link('AttributeDefinition', 'INSTANCE_OF'),
    ownerKind: text<OwnerKind>(),
    ownerName: optional(text()),
    materialId: optional(link('Material', 'ON_MATERIAL')),
    copies: integer(),
  },
  { indexes: [['sceneId'], ['definitionId']] },
);
export type CustomAttributeRow = RowOf<typeof CustomAttribute>;

export const Carries = defineEdge('CARRIES', { from: 'SceneObject', to: 'CustomAttribute' }, {});

export const Parameter = defineNode(
  'Parameter',
  {
    attributeId: link('CustomAttribute', 'HAS_PARAMETER', 'in'),
    name: optional(text()),
    nameKey: text(),
    type: text(),
    animated: boolean(),
    /** One text of a table, repeated in a row of its own so that a search finds it. */
    isItem: boolean(),
    // At most one of these four holds the value.
    text: optional(text()),
    number: optional(float()),
    flag: optional(boolean()),
    /** The parts of a colour, point or matrix, or the items of a table, each as a JSON literal. */
    items: optional(copiedAs('values', texts(), nativeList)),
    valueKey: optional(text()),
  },
  { indexes: [['attributeId'], ['valueKey'], ['nameKey']] },
);
export type ParameterRow = RowOf<typeof Parameter>;
