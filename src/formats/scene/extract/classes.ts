import { SCRIPTED_DLL } from '../../../maxfile/class-table.ts';
import { categoryOf } from '../../../maxfile/roles.ts';
import type { SceneItems } from '../../../maxfile/scene/items.ts';
import type { ClassFact, PluginFact } from '../facts/contents.ts';
import type { OpenedScene } from './open-scene.ts';

const PRODUCTION_RENDERER_SLOT = 0;

export function extractClasses({ items, dlls }: OpenedScene) {
  const classes = items.classes.map(({ id, superclass, name, dll }): ClassFact => ({
    classId: id,
    superclass,
    category: categoryOf(superclass),
    name,
    plugin: dll >= 0 && dll < dlls.length ? dll : null,
    scripted: dll === SCRIPTED_DLL,
    instances: 0,
  }));
  for (let key = 0; key < items.count; key++) {
    const position = items.classIndex(key);
    const entry = position < 0 ? undefined : classes[position];
    if (entry) entry.instances++;
  }
  const used = new Set(classes.filter((entry) => entry.instances > 0).map((entry) => entry.plugin));
  const plugins = dlls.map(({ fileName, description }, position): PluginFact => ({
    fileName,
    description,
    used: used.has(position),
  }));
  return { classes, plugins };
}

export function extractRenderer(items: SceneItems): number | null {
  const [environment] = items.withRole('environment');
  if (environment === undefined) return null;
  const renderer = items.reference(environment, PRODUCTION_RENDERER_SLOT);
  const isRenderer = categoryOf(items.classOf(renderer)?.superclass ?? 0) === 'RENDERER';
  return isRenderer ? items.classIndex(renderer) : null;
}
