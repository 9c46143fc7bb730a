// The types of a scene's contents that point at each other.
import type {
  AttributeDefinitionRow,
  CustomAttributeRow,
} from '../../graph/model/contents/attributes.ts';
import type { MaterialRow, SceneObjectRow } from '../../graph/model/contents/objects.ts';
import type { PluginRow, SceneClassRow } from '../../graph/model/contents/plugins.ts';
import { builder } from '../core/builder.ts';
import { connectionOf } from '../core/connection.ts';

export const SceneObjectType = builder.objectRef<SceneObjectRow>('SceneObject');
export const MaterialType = builder.objectRef<MaterialRow>('Material');
export const CustomAttributeType = builder.objectRef<CustomAttributeRow>('CustomAttribute');
export const DefinitionType = builder.objectRef<AttributeDefinitionRow>('AttributeDefinition');
export const PluginType = builder.objectRef<PluginRow>('Plugin');
export const SceneClassType = builder.objectRef<SceneClassRow>('SceneClass');

export const SceneObjectConnection = connectionOf(SceneObjectType);
export const CustomAttributeConnection = connectionOf(CustomAttributeType);
