import type { DefinitionRole } from '../../../graph/model/contents/containers.ts';
import type { Use } from '../../../graph/traversal/rules.ts';
import type { ContainerFact } from '../../../formats/scene/facts/contents.ts';
import type { SceneFacts } from '../../../formats/scene/facts/facts.ts';
import { AssetFinder, filesOf, isAsset, type Asset, type NamedFile } from '../manifest/files.ts';
import type { MatchedEntries } from '../manifest/match.ts';
import type { DeclaredContainer } from '../../../formats/manifest/schema.ts';

/** A container as its bytes and its manifest give it together. Numbers are positions of assets. */
export interface CompletedContainer {
  read: ContainerFact;
  declared: DeclaredContainer | undefined;
  definitions: { asset: number; role: DefinitionRole }[];
  alternates: (number | null)[];
  currentAlternateIndex: number | null;
}

/** `assets` are the scene's, then the files that only the manifest names. */
export function completeContainers(facts: SceneFacts, entries: MatchedEntries) {
  const assets: Asset[] = [...facts.assets];
  const finder = new AssetFinder(assets);
  const assetOf = (file: NamedFile, held: readonly number[]) =>
    held.find((asset) => isAsset(file, assets[asset])) ??
    finder.find(file) ??
    assets.push(declaredAsset(file)) - 1;

  const containers = facts.contents.containers.map((read, position): CompletedContainer => {
    const declared = entries[position];
    const files = declared && filesOf(declared);
    let definitions = read.definitions.map((asset) => ({ asset, role: 'DEFINITION' as const }));
    const roles: CompletedContainer['definitions'] = [];
    for (const [file, role] of [
      [files?.local, 'LOCAL'],
      [files?.source, 'SOURCE'],
    ] as const) {
      if (!file) continue;
      // The two may share a file name, so the whole path decides, and each takes its own record.
      const exact = finder.find(file);
      const left = definitions.map(({ asset }) => asset);
      const asset = exact !== null && left.includes(exact) ? exact : assetOf(file, left);
      definitions = definitions.filter((each) => each.asset !== asset);
      roles.push({ asset, role });
    }
    const alternates =
      read.alternates.length === 0 && files?.alternates
        ? files.alternates.map((file) => file && assetOf(file, []))
        : read.alternates;
    const current = declared?.currentAlternateIndex ?? read.currentAlternateIndex;
    return {
      read,
      declared,
      definitions: [...roles, ...definitions],
      alternates,
      currentAlternateIndex: alternates.length > 0 ? current : null,
    };
  });
  return { assets, containers };
}

/** For each asset that containers alone hold, its uses; one that is not shown counts as disabled. */
export function containerUses(
  { contents, xrefScenes }: SceneFacts,
  containers: readonly CompletedContainer[],
): Map<number, Use[]> {
  const uses = new Map<number, Use[]>();
  const holders = new Set<string>();
  for (const container of containers) {
    const shown = shownAssets(container);
    for (const asset of [...container.definitions.map((d) => d.asset), ...container.alternates]) {
      if (asset === null) continue;
      const use = { overlay: false, disabled: shown !== null && !shown.includes(asset) };
      if (!uses.get(asset)?.push(use)) uses.set(asset, [use]);
      holders.add(`${asset} ${container.read.object}`);
    }
  }
  if (uses.size === 0) return uses;

  for (const { asset, place, map, material, objects } of contents.assetUses) {
    const isContainers =
      place === 'OBJECT' &&
      map === null &&
      material === null &&
      objects.every((object) => holders.has(`${asset} ${object}`));
    if (!isContainers && place !== 'NOTHING') uses.delete(asset);
  }
  const items = contents.xrefItems.flatMap((item) => [item, item.proxy]);
  for (const other of [...items, ...xrefScenes]) if (other) uses.delete(other.asset);
  return uses;
}

/** Null where it is not known, and then nothing may be taken for hidden. */
function shownAssets({ declared, definitions, alternates }: CompletedContainer): number[] | null {
  if (declared?.proxyType === 'NONE') return definitions.map(({ asset }) => asset);
  if (declared?.proxyType !== 'ALTERNATE') return null;
  const current = alternates[declared.currentAlternateIndex ?? -1] ?? null;
  return current === null ? null : [current];
}

function declaredAsset({ path }: NamedFile): Asset {
  return {
    assetId: null,
    type: 'Container',
    storedPath: path,
    lastFoundPath: null,
    origin: 'MANIFEST',
    isOutput: false,
    isOptional: false,
    onlyXRefScenes: false,
  };
}
