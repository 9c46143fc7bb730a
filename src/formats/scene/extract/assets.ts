import { assetRecords, findAssetTable } from '../../../maxfile/asset-table.ts';
import type { CompoundFile } from '../../../maxfile/compound/types.ts';
import { limitExceeded, limits } from '../../../maxfile/limits.ts';
import type { SceneItems } from '../../../maxfile/scene/items.ts';
import type { AssetFact } from '../facts/facts.ts';
import type { Problems } from './problems.ts';

const OUTPUT_TYPES = /^(RenderOutput|VideoPost)$/i;

export function readAssets(file: CompoundFile, problems: Problems): Assets {
  const table = findAssetTable(file);
  const assets = new Assets(table !== null);
  if (!table) return assets;
  problems.attempt('The asset table', () => {
    for (const record of assetRecords(table.stream.readAll(limits.streamBytes), table.version)) {
      assets.add({
        assetId: record.id,
        type: record.type,
        storedPath: record.storedPath,
        lastFoundPath: record.lastFoundPath || null,
        origin: 'ASSET_TABLE',
        isOutput: OUTPUT_TYPES.test(record.type),
        isOptional: false,
        onlyXRefScenes: false,
      });
    }
    assets.isTableWhole = true;
  });
  return assets;
}

/** A scene's assets, and the leaves and items that name each. */
export class Assets {
  readonly list: AssetFact[] = [];
  readonly hasTable: boolean;
  isTableWhole = false;
  /** Those whose path a stream beside `Scene` holds. */
  readonly inSettings = new Set<number>();
  private readonly byId = new Map<string, number>();
  private readonly byLeaf = new Map<number, number>();
  private readonly holdings = new Map<number, { key: number; leaf: number }[]>();

  constructor(hasTable: boolean) {
    this.hasTable = hasTable;
  }

  add(asset: AssetFact): number {
    const position = this.list.length;
    if (position === limits.listItems) throw limitExceeded('assets', limits.listItems);
    this.list.push(asset);
    if (asset.assetId && !this.byId.has(asset.assetId)) this.byId.set(asset.assetId, position);
    return position;
  }

  withId(bytes: Buffer, at: number): number | null {
    return this.byId.get(bytes.toString('hex', at, at + 16)) ?? null;
  }

  /** Whether an earlier record has the same id, which leaves open which of them is meant. */
  isRepeat(asset: number): boolean {
    return (this.byId.get(this.list[asset]?.assetId ?? '') ?? asset) !== asset;
  }

  /** The asset that a leaf names. */
  at(leaf: number): number | null {
    return this.byLeaf.get(leaf) ?? null;
  }

  heldBy(asset: number): readonly { key: number; leaf: number }[] {
    return this.holdings.get(asset) ?? [];
  }

  hold(asset: number, key: number, leaf: number): void {
    this.byLeaf.set(leaf, asset);
    if (!this.holdings.get(asset)?.push({ key, leaf })) this.holdings.set(asset, [{ key, leaf }]);
  }

  findHolders(items: SceneItems): void {
    if (this.byId.size === 0) return;
    const { leaves } = items;
    for (let key = 0; key < items.count; key++) {
      for (let leaf = items.firstLeaf(key), end = items.firstLeaf(key + 1); leaf < end; leaf++) {
        const asset = leaves.isAssetId(leaf) ? this.withId(leaves.bytes, leaves.start(leaf)) : null;
        if (asset !== null) this.hold(asset, key, leaf);
      }
    }
  }
}
