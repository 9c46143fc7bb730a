import { fold } from '../../../text/fold.ts';
import { storedName } from '../../../paths/stored-path.ts';
import type { AssetFact as ReadAsset } from '../../../formats/scene/facts/facts.ts';
import type { ReferenceOrigin } from '../../../graph/model/references.ts';
import type { DeclaredContainer, DeclaredFile } from '../../../formats/manifest/schema.ts';

/** A record of the scene, or a file that only its manifest names. */
export type Asset = Omit<ReadAsset, 'origin'> & { origin: ReferenceOrigin };

export interface NamedFile {
  path: string;
  /** The bytes that its asset id may stand for, in hex. */
  ids: string[];
}

/** A list is undefined where the manifest does not state it. */
export function filesOf(entry: DeclaredContainer) {
  const { localDefinition, sourceDefinition, alternateDefinitions } = entry;
  const [local, source] = [namedFile(localDefinition), namedFile(sourceDefinition)];
  const isStated = localDefinition !== undefined || sourceDefinition !== undefined;
  return {
    local,
    source,
    definitions: isStated ? [local, source].filter((file) => file !== null) : undefined,
    alternates: alternateDefinitions?.map(namedFile),
  };
}

/** Folders do not count, and with an id the name does not: a retarget changes those. */
export function isAsset(file: NamedFile, asset: Asset | undefined): boolean {
  if (!asset) return false;
  return hasId(file, asset) || nameKey(file.path) === nameKey(asset.storedPath);
}

/** Finds the asset that a file means. The list may grow between two calls. */
export class AssetFinder {
  readonly #assets: readonly Asset[];
  readonly #first = new Map<string, number>();
  #known = 0;

  constructor(assets: readonly Asset[]) {
    this.#assets = assets;
  }

  /** Its position: by id, by its whole path, or by its name. */
  find({ ids, path }: NamedFile): number | null {
    for (const asset of this.#assets.slice(this.#known)) this.#learn(asset, this.#known++);
    const byId = ids.flatMap((id) => this.#first.get(`id ${id}`) ?? []);
    if (byId.length > 0) return Math.min(...byId);
    return this.#first.get(pathKey(path)) ?? this.#first.get(nameKey(path)) ?? null;
  }

  #learn({ assetId, storedPath, origin }: Asset, position: number): void {
    const keys = [pathKey(storedPath)];
    if (assetId !== null) keys.push(`id ${assetId}`);
    // Two files that a manifest adds may share a name; only a record of the scene can have moved.
    if (origin !== 'MANIFEST') keys.push(nameKey(storedPath));
    for (const key of keys) if (!this.#first.has(key)) this.#first.set(key, position);
  }
}

function pathKey(path: string): string {
  return `path ${fold(path).replaceAll('/', '\\')}`;
}

function nameKey(path: string): string {
  return `name ${fold(storedName(path))}`;
}

function hasId({ ids }: NamedFile, { assetId }: Asset): boolean {
  return assetId !== null && ids.includes(assetId);
}

function namedFile(file: DeclaredFile | undefined): NamedFile | null {
  const { path, assetId } = typeof file === 'string' ? { path: file, assetId: null } : (file ?? {});
  if (!path?.trim()) return null;
  return { path: path.trim(), ids: assetId ? idsOf(assetId) : [] };
}

/** A GUID's first three groups are little-endian in memory. That the table has them so is inferred. */
function idsOf(assetId: string): string[] {
  const hex = assetId.replace(/[{}-]/g, '').toLowerCase();
  const bytes = Buffer.from(hex, 'hex');
  bytes.subarray(0, 4).swap32();
  bytes.subarray(4, 8).swap16();
  return [hex, bytes.toString('hex')];
}
