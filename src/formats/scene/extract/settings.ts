import type { Assets } from './assets.ts';
import type { OpenedScene } from './open-scene.ts';

/** Whether the streams beside `Scene` name an asset; null where one of them is unreadable. */
export type SettingsLookup = (asset: number) => boolean | null;

const STREAMS = ['Config', 'ClassData', 'VideoPostQueue', 'SaveConfigData'];
/** The header of a leaf 0002 with 16 bytes. */
const ID_LEAF = Buffer.from([0x02, 0x00, 0x16, 0x00, 0x00, 0x00]);

/** Few scenes have an asset that makes this matter, so the streams are read on first use. */
export function settingsLookup({ file, problems }: OpenedScene, assets: Assets): SettingsLookup {
  let named: Set<number | null> | undefined;
  let isSure = true;
  const read = () => {
    const found = new Set<number | null>();
    for (const name of STREAMS.filter((candidate) => file.stream(candidate))) {
      const bytes = problems.stream(file, name, (whole) => whole);
      if (!bytes) isSure = false;
      for (let at = 0; bytes && (at = bytes.indexOf(ID_LEAF, at)) >= 0;) {
        found.add(assets.withId(bytes, (at += ID_LEAF.length)));
      }
    }
    return found;
  };
  return (asset) => (named ??= read()).has(asset) || (isSure ? false : null);
}
