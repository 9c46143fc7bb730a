import type { Problem } from '../../../maxfile/problem.ts';
import type { SceneContents } from './contents.ts';

/** What the bytes of one file say. Plain data: it crosses threads and knows nothing of the disk. */
export type SceneReading =
  | { outcome: 'read'; facts: SceneFacts }
  /** No dependency could be established. `retry` when the cause lies outside the bytes. */
  | { outcome: 'unreadable'; problem: Problem; retry: boolean }
  /** A `.mat` or `.chr` of another program: an ordinary asset. */
  | { outcome: 'foreign' };

export interface SceneFacts {
  /** 3ds Max release x 1000; null where the file does not say. */
  release: number | null;
  /** As users say it: 2024, 9. */
  maxVersion: string | null;
  compression: 'gzip' | 'zstd' | null;
  hasAssetTable: boolean;
  /** Whether `assets` is known to be all that the scene declares. If not, a problem says why. */
  complete: boolean;
  /** In the order of the asset table. Other facts name an asset by its position here. */
  assets: AssetFact[];
  /** In dialog order. */
  xrefScenes: XRefSceneFact[];
  contents: SceneContents;
  problems: Problem[];
}

export interface AssetFact {
  /** The record's 16 bytes in hex; null outside an asset table. */
  assetId: string | null;
  type: string;
  storedPath: string;
  lastFoundPath: string | null;
  origin: 'ASSET_TABLE' | 'SCENE_DATA' | 'SUMMARY';
  /** True only when XRef scene entries are known to be its sole holders, so their flags rule it. */
  onlyXRefScenes: boolean;
}

export interface XRefFlags {
  autoUpdate: boolean;
  boxDisplay: boolean;
  hidden: boolean;
  disabled: boolean;
  overlay: boolean;
  ignoreLights: boolean;
  ignoreCameras: boolean;
  ignoreShapes: boolean;
  ignoreHelpers: boolean;
  ignoreAnimation: boolean;
}

export interface XRefSceneFact extends XRefFlags {
  /** 1-based, as scripts count it. */
  index: number;
  asset: number;
  /** The key of the node that it is bound to (inferred layout). */
  parent: number | null;
}
