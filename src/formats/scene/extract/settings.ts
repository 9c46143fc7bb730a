import type { Assets } from './assets.ts';
import type { OpenedScene } from './open-scene.ts';
import { SETTINGS_STREAMS } from './side-streams.ts';

/** Whether the streams beside `Scene` name an asset; null where one of them is unreadable. */
export type SettingsLookup = (asset: number) => boolean | null;

/** The header of a leaf 0002 with 16 bytes. */
const ID_LEAF = Buffer.from([0x02, 0x00, 0x16, 0x00, 0x00, 0x00]);

/** Few scenes have an asset that makes this matter, so the streams are searched on first use. */
export function settingsLookup({ streams }: OpenedScene, assets: Assets): SettingsLookup {
  let named: Set<number | null> | undefined;
  let isSure = true;
  const read = () => {
    const found = new Set<number | null>();
    for (const name of SETTINGS_STREAMS) {
      const bytes = streams.get(name);
      if (bytes === null) isSure = false;
      for (let at = 0; bytes && (at = bytes.indexOf(ID_LEAF, at)) >= 0;) {
        found.add(assets.withId(bytes, (at += ID_LEAF.length)));
      }
    }
    return found;
  };
  return (asset) => (named ??= read()).has(asset) || (isSure ? false : null);
}
