import { quantity } from '../../../text/quantity.ts';
import type {
  ContainerFragment,
  SceneFragment,
  XRefLevelsFragment,
  XRefSceneFragment,
} from '../../generated/operations.ts';
import { describeUse } from '../../output/asset-use.ts';
import { byteSize, names, type TreeNode } from '../../output/text.ts';
import type { Lists } from './contents.ts';

type Item<List extends keyof Lists> = Lists[List][number];

/** Any of the levels that the query spells out; the last has no `xrefs`. */
type XRefScene = XRefSceneFragment & {
  root: (Pick<XRefLevelsFragment, 'xrefCount'> & { xrefs?: XRefScene[] }) | null;
};

const XREF_FLAGS = [
  'autoUpdate',
  'boxDisplay',
  'hidden',
  'overlay',
  'ignoreLights',
  'ignoreCameras',
  'ignoreShapes',
  'ignoreHelpers',
  'ignoreAnimation',
  'outdated',
] as const;

const CONTAINER_FACTS = [
  'currentAlternateIndex',
  'proxyType',
  'accessType',
  'inheritedAccessType',
  'lockedContents',
  'editingUser',
  'updateNeeded',
] as const;

const TEXT_SHOWN = 100;

/** For people: empty sections are left out, and long lists of names and long texts are cut. */
export function sceneTree(scene: SceneFragment, lists: Lists): TreeNode[] {
  const { path, maxVersion, size, renderer, totals, textureCount, textureBytes, manifest } = scene;
  const sections: Record<string, TreeNode[]> = {
    Problems: scene.problems.map(({ code, message }) => leaf(`${code}: ${message}`)),
    References: lists.references.map(referenceNode),
    'XRef scenes': scene.root.xrefs.map(xrefNode),
    'XRef items': lists.xrefItems.map(itemNode),
    Containers: scene.containers.map(containerNode),
    Objects: hierarchy(lists.objects),
    'Custom attributes': lists.customAttributes.map(attributeNode),
    'Weak references': lists.weakReferences.map(weakNode),
    'Plug-ins': lists.plugins.map(({ plugin }) => leaf(plugin.fileName, plugin.description)),
    Scripts: lists.scripts.map(({ name, script }) => leaf(script.kind, name, cut(script.text))),
    'Custom streams': lists.customStreams.map(({ name, strings }) =>
      leaf(name, cut(strings.join(' '))),
    ),
  };
  const facts = [
    renderer && `Renderer: ${renderer.name}`,
    totals && `Totals: ${totals.vertices ?? '?'} vertices, ${totals.faces ?? '?'} faces`,
    `Textures: ${quantity(textureCount, 'file')}, ${byteSize(textureBytes)}`,
    manifest && `Manifest: ${manifest === 'FILE' ? 'beside the scene' : 'in a stream'}`,
  ];
  return [
    {
      ...leaf(path, `(3ds Max ${maxVersion ?? 'of unknown version'}, ${byteSize(size ?? 0)})`),
      children: scene.readState === 'UNREADABLE' ? [] : leaves(facts),
    },
    ...Object.entries(sections)
      .filter(([, children]) => children.length > 0)
      .map(([label, children]) => ({ label, children })),
  ];
}

function referenceNode({ status, type, storedPath, uses }: Item<'references'>): TreeNode {
  const children = uses.nodes.map((use) => leaf(describeUse(use)));
  const more = uses.totalCount - children.length;
  return {
    label: `${status} ${type} ${storedPath}`,
    children: [...children, ...leaves([more > 0 && `and ${more} more`])],
  };
}

function xrefNode(xref: XRefScene): TreeNode {
  const { index, state, reference, parent, root } = xref;
  const flags = XREF_FLAGS.filter((flag) => xref[flag]).join(', ');
  const deeper = root?.xrefCount ? `and ${quantity(root.xrefCount, 'XRef scene')}` : null;
  return {
    ...leaf(
      `${index} ${state} ${reference.storedPath}`,
      flags,
      parent && `bound to ${parent.name}`,
    ),
    children: root?.xrefs?.map(xrefNode) ?? leaves([deeper]),
  };
}

function itemNode({ status, kind, isProxy, sourceName, reference }: Item<'xrefItems'>): TreeNode {
  return leaf(`${status} ${isProxy ? 'PROXY' : kind} ${sourceName} from ${reference.storedPath}`);
}

function containerNode(container: ContainerFragment): TreeNode {
  const { object, contents, definitions, alternateDefinitions, lockFile, origins } = container;
  const known = (field: keyof typeof origins, text: string) =>
    `${text} (${origins[field]?.toLowerCase()})`;
  const facts = CONTAINER_FACTS.filter((field) => container[field] !== null);
  return {
    ...leaf(object.name, quantity(contents.totalCount, 'object')),
    children: leaves([
      ...definitions.map(({ storedPath }) => known('definitions', `definition: ${storedPath}`)),
      ...alternateDefinitions.map((each, index) =>
        known('alternateDefinitions', `alternate ${index}: ${each?.storedPath ?? 'empty'}`),
      ),
      ...facts.map((field) => known(field, `${field}: ${String(container[field]) || 'none'}`)),
      container.accessType === null && 'access rules: unknown without a manifest',
      lockFile && `lock file: ${lockFile.path}`,
    ]),
  };
}

function hierarchy(objects: Lists['objects']): TreeNode[] {
  const childrenOf = new Map(objects.map(({ id }) => [id, [] as TreeNode[]]));
  const roots: TreeNode[] = [];
  for (const object of objects) {
    const { id, name, parent, className, layer, modifiers, material, bones } = object;
    const properties = object.userProperties.map((each) =>
      each.value === null ? each.name : `${each.name}=${each.value}`,
    );
    const { label } = leaf(
      name,
      className && `(${className})`,
      layer !== null && `layer ${layer}`,
      modifiers.length > 0 && `modifiers ${names(modifiers)}`,
      material && `material ${material.name ?? '(unnamed)'}`,
      bones.length > 0 && `bones ${names(bones)}`,
      properties.length > 0 && `properties ${cut(properties.join(', '))}`,
    );
    (childrenOf.get(parent?.id ?? '') ?? roots).push({ label, children: childrenOf.get(id) });
  }
  return roots;
}

function attributeNode(attribute: Item<'customAttributes'>): TreeNode {
  const { definition, owner, ownerName, objects, copies, parameters } = attribute;
  const on = objects.totalCount > 0 ? names(objects.nodes, objects.totalCount) : ownerName;
  return {
    ...leaf(definition.name, `on ${owner}${on ? ` ${on}` : ''}`, copies > 1 && `${copies} copies`),
    children: parameters.map(({ name, value }) => leaf(`${name} = ${cut(JSON.stringify(value))}`)),
  };
}

function weakNode({
  holderName,
  parameter,
  index,
  target,
  dangling,
}: Item<'weakReferences'>): TreeNode {
  const place = `${parameter === null ? '' : `.${parameter}`}${index === null ? '' : `[${index}]`}`;
  return leaf(`${holderName ?? '?'}${place} -> ${target?.name ?? (dangling ? 'DANGLING' : '?')}`);
}

type Part = string | false | null;

function leaf(...parts: Part[]): TreeNode {
  return { label: parts.filter(Boolean).join('  ') };
}

function leaves(labels: Part[]): TreeNode[] {
  return labels.filter(Boolean).map((label) => leaf(label));
}

function cut(text: string): string {
  const line = text.replace(/\s+/g, ' ').trim();
  return line.length > TEXT_SHOWN ? `${line.slice(0, TEXT_SHOWN)}...` : line;
}
