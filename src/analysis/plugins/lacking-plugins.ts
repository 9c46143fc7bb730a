import { fold } from '../../text/fold.ts';
import { Plugin, PluginDescription } from '../../graph/model/contents/plugins.ts';
import { File } from '../../graph/model/files.ts';
import { PackageComponent, type PackageRow } from '../../graph/model/packages.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { coversYear, loadedPackages } from './packages.ts';
import { familyOf, shippingOf, type Shipping } from './shipped-plugins.ts';
import { wildcard } from '../../text/wildcard.ts';

/** A machine that is asked about. */
export interface Installation {
  year: number;
  packages: readonly PackageRow[];
  /** File names or globs of plug-ins that it has besides. */
  present: readonly string[];
}

export interface LackingPlugin {
  id: string;
  fileName: string;
  description: string | null;
  reason: Exclude<Shipping, 'SHIPS'>;
}

/** The plug-ins that some scene needs and the installation does not have, by file name. */
export async function lackingPlugins(
  store: GraphStore,
  installation: Installation,
): Promise<LackingPlugin[]> {
  const [plugins, isProvided] = await Promise.all([
    store.find(Plugin, { order: ['fileName'] }),
    providedTest(store, installation),
  ]);
  const open = plugins.filter(({ fileName }) => !isProvided(fileName));

  const descriptions = await store.findEach(
    PluginDescription,
    'pluginId',
    open.map(({ id }) => id),
    { order: ['text'] },
  );
  return open.flatMap(({ id, fileName }, index) => {
    const texts = (descriptions[index] ?? []).map(({ text }) => text).filter((text) => text !== '');
    const reason = shippingOf(fileName, texts, installation.year);
    return reason === 'SHIPS' ? [] : [{ id, fileName, description: texts[0] ?? null, reason }];
  });
}

/** Whether the installation has a plug-in's file besides those that come with 3ds Max. */
export async function providedTest(
  store: GraphStore,
  installation: Installation,
): Promise<(fileName: string) => boolean> {
  const present = installation.present.map((name) => fold(name.trim()));
  const families = new Set([...(await moduleNames(store, installation)), ...present].map(familyOf));
  const patterns = present.map(wildcard);
  return (fileName) =>
    families.has(familyOf(fileName)) || patterns.some((pattern) => pattern.test(fileName));
}

/** A module whose file is missing provides nothing. */
async function moduleNames(store: GraphStore, { packages, year }: Installation): Promise<string[]> {
  const fileIds = loadedPackages(packages, year).map(({ fileId }) => fileId);
  const components = await store.findEach(PackageComponent, 'fileId', fileIds, {
    where: { found: true },
  });
  const ids = components.flat().flatMap((row) => (coversYear(row, year) ? row.targetIds : []));
  const files = await store.findEach(File, 'id', [...new Set(ids)]);
  return files.flat().map(({ nameKey }) => nameKey);
}
