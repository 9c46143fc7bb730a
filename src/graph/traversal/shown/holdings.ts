import type { AssetPlace } from '../../../formats/scene/facts/contents.ts';
import type { ContainerRow } from '../../model/contents/containers.ts';
import { objectId } from '../../model/contents/keys.ts';
import type {
  AssetUseRow,
  MaterialRow,
  SceneObjectRow,
  XRefItemRow,
} from '../../model/contents/objects.ts';
import { ownerOf } from '../../model/ids.ts';
import type { XRefSceneRow } from '../../model/references.ts';
import {
  ANYWHERE,
  itemTake,
  namedHolder,
  NOWHERE,
  objectHolder,
  OVERLAY,
  SCENE,
  sceneTake,
  WHOLE,
  type Holders,
  type Part,
  type Way,
} from './ways.ts';

/** A way with one holder, and the rows that it stands for. */
export interface Holding extends Way {
  use?: AssetUseRow;
  object?: SceneObjectRow;
  item?: XRefItemRow;
  xref?: XRefSceneRow;
}

/** Of one scene or of several; they need cover only the references that are asked about. */
export interface HoldingRows {
  uses: readonly AssetUseRow[];
  items: readonly XRefItemRow[];
  itemUsers: readonly { fromId: string; toId: string }[];
  xrefs: readonly XRefSceneRow[];
  objects: readonly SceneObjectRow[];
  materials: readonly MaterialRow[];
  containers: readonly ContainerRow[];
}

/** What holds a file at a place, where no object is known to. */
const HOLDER_AT: Record<AssetPlace, Holders> = {
  OBJECT_MATERIAL: ANYWHERE,
  OBJECT: ANYWHERE,
  OTHER: ANYWHERE,
  XREF_SCENE: SCENE,
  ENVIRONMENT: SCENE,
  RENDERER: SCENE,
  SETTINGS: SCENE,
  MATERIAL_LIBRARY: SCENE,
  MATERIAL_EDITOR: NOWHERE,
  SLATE_EDITOR: NOWHERE,
  MATERIAL_LIST: NOWHERE,
  NOTHING: NOWHERE,
};

const PART_OF_ITEM = { OBJECT: 'object', MATERIAL: 'material', CONTROLLER: 'controller' } as const;

export const objectIdsOf = ({ id, objectKeys }: AssetUseRow): string[] =>
  (objectKeys ?? []).map((key) => objectId(ownerOf(id), Number(key)));

/** How scenes hold the files of their references. */
export class Holdings {
  readonly #uses;
  readonly #items;
  readonly #itemUsers;
  readonly #xrefs;
  readonly #objects;
  readonly #materialNames;
  readonly #containers;

  constructor(rows: HoldingRows) {
    this.#uses = grouped(rows.uses, 'referenceId');
    this.#items = grouped(rows.items, 'referenceId');
    this.#itemUsers = grouped(rows.itemUsers, 'toId');
    this.#xrefs = grouped(rows.xrefs, 'referenceId');
    this.#objects = new Map(rows.objects.map((object) => [object.id, object]));
    this.#materialNames = new Map(rows.materials.map(({ id, name }) => [id, name]));
    this.#containers = new Set(rows.containers.map((container) => container.objectId));
  }

  /** Null where nothing is known of the reference, as of one that only a manifest names. */
  of(referenceId: string): Holding[] | null {
    const xrefs = this.#xrefs.get(referenceId) ?? [];
    const allUses = this.#uses.get(referenceId) ?? [];
    if (allUses.length + xrefs.length === 0) return null;
    const uses = allUses.filter(({ place }) => place !== 'XREF_SCENE' || xrefs.length === 0);
    const items = this.#items.get(referenceId) ?? [];

    // A use does not say which of the file's items it is of. One for each holder is enough.
    const elsewhere = new Map(
      uses
        .filter(({ objectKeys, place }) => !objectKeys && HOLDER_AT[place])
        .map((use) => [HOLDER_AT[use.place], use]),
    );
    const ofItems = items.flatMap((item) => this.#ofItem(item, elsewhere));
    const takers = new Set(ofItems.map(({ object }) => object));
    const ofUses = uses.flatMap((use) => this.ofUse(use));
    return [
      ...xrefs
        .filter(({ disabled }) => !disabled)
        .map((xref) => ({ xref, take: sceneTake(xref), holders: xref.overlay ? OVERLAY : SCENE })),
      ...ofItems,
      // The uses of an item's file are the item's own, and do not bring the rest of that file.
      ...ofUses.filter(({ object }) => items.length === 0 || (object && !takers.has(object))),
    ];
  }

  ofUse(use: AssetUseRow): Holding[] {
    const objects = objectIdsOf(use).flatMap((id) => this.#objects.get(id) ?? []);
    const part = use.place === 'OBJECT_MATERIAL' ? 'material' : use.mapId ? 'object' : 'controller';
    const holdings: Holding[] = objects.map((object) => {
      return { use, object, take: WHOLE, holders: this.#holder(object, part) };
    });
    if (objects.length === 0 && HOLDER_AT[use.place] !== NOWHERE)
      holdings.push({ use, take: WHOLE, holders: HOLDER_AT[use.place] });

    // Real XRef materials name an object. One that names the material itself counts as well.
    const worn = part === 'material' ? objects.map(({ materialId }) => materialId) : [];
    for (const id of new Set([use.materialId, ...worn])) {
      const name = id && this.#materialNames.get(id);
      if (name) holdings.push({ use, take: WHOLE, holders: namedHolder(name, 'materialName') });
    }
    return holdings;
  }

  #ofItem(item: XRefItemRow, elsewhere: ReadonlyMap<Holders, AssetUseRow>): Holding[] {
    const take = itemTake(item);
    const holdings: Holding[] = (this.#itemUsers.get(item.id) ?? [])
      .flatMap(({ fromId }) => this.#objects.get(fromId) ?? [])
      .map((object) => ({
        item,
        object,
        take,
        holders: this.#holder(object, PART_OF_ITEM[item.kind]),
      }));
    for (const [holders, use] of elsewhere) holdings.push({ item, use, take, holders });
    // An item that shows nowhere still breaks when its source is renamed.
    return holdings.length > 0 ? holdings : [{ item, take, holders: NOWHERE }];
  }

  /** A container is a helper, but whether ignoring helpers drops its contents is not known. */
  #holder(object: SceneObjectRow, part: Part): Holders {
    return objectHolder(object, part, !this.#containers.has(object.id));
  }
}

function grouped<Field extends string, R extends Record<Field, string>>(
  rows: readonly R[],
  field: Field,
): Map<string, R[]> {
  const groups = new Map<string, R[]>();
  for (const row of rows) if (!groups.get(row[field])?.push(row)) groups.set(row[field], [row]);
  return groups;
}
