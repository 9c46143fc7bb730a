import { PACKING_LIST_NAMES } from '../../formats/packing-list/file-names.ts';
import type { RetargetRow, RetargetStepRow } from '../../graph/model/retargets.ts';
import { childPrefix } from '../../paths/local-path.ts';
import { quantity } from '../../text/quantity.ts';
import type { AbsenceReason, PackingFacts } from '../plan/collect/packing-facts.ts';

/** A file as it is delivered, with its paths rewritten. */
export interface PackedFile {
  path: string;
  size: number;
  sha256: string;
}

type PackingList = PackingFacts & { created: string; totalSize: number; files: PackedFile[] };

const REASONS: Record<AbsenceReason, string> = {
  MISSING: 'the sender does not have it either',
  NOT_COLLECTED: 'it could not be collected',
  NOT_RETARGETED: 'its file is here, but the path could not be changed to lead to it',
};

/** A copy's path from the top of its delivery. */
export function nameInDelivery({ deliveredTo }: RetargetRow, step: RetargetStepRow): string {
  return (step.destination ?? '').slice(childPrefix(deliveredTo ?? '').length);
}

/** Both lists of a collect. The same files always give the same bytes. */
export function packingListsOf(
  { packingFacts, plannedMs }: RetargetRow,
  files: readonly PackedFile[],
): { name: string; bytes: Buffer }[] {
  if (packingFacts === null) return [];
  const list: PackingList = {
    created: new Date(plannedMs).toISOString(),
    totalSize: files.reduce((sum, { size }) => sum + size, 0),
    ...(JSON.parse(packingFacts) as PackingFacts),
    files: files.toSorted((a, b) => (a.path < b.path ? -1 : 1)),
  };
  // A line break in a stored path must not pass for a line of the list.
  const text = linesOf(list).map((line) => `${line.replace(/\p{Cc}/gu, '\ufffd')}\r\n`);
  const json = JSON.stringify({ version: 1, ...list }, null, 2);
  return [
    { name: PACKING_LIST_NAMES.text, bytes: Buffer.from(text.join('')) },
    { name: PACKING_LIST_NAMES.json, bytes: Buffer.from(`${json}\n`) },
  ];
}

function linesOf(list: PackingList): string[] {
  const { created, totalSize, maxVersion, scenes, plugins, absent, uncertain, files } = list;
  const section = (heading: string, lines: string[]) => [
    '',
    heading,
    ...(lines.length > 0 ? lines : ['none']).map((line) => `  ${line}`),
  ];
  const pluginLines = (ships: boolean) =>
    plugins
      .filter(({ shipsWithMax }) => shipsWithMax === ships)
      .map(({ fileName, description }) => (description ? `${fileName}: ${description}` : fileName));
  const width = String(totalSize).length;
  return [
    `Packing list of ${created.slice(0, 10)}`,
    `${quantity(files.length, 'file')}, ${quantity(totalSize, 'byte')}`,
    maxVersion ? `Saved with 3ds Max ${maxVersion}` : 'The version of 3ds Max is not known',
    ...section(
      'Scenes',
      scenes.map(
        ({ path, main, maxVersion: version }) =>
          `${path} (3ds Max ${version ?? 'unknown'}${main ? '' : ', loaded by another'})`,
      ),
    ),
    ...section('Plug-ins that do not ship with 3ds Max', pluginLines(false)),
    ...section(
      'Absent',
      absent.map(
        ({ storedPath, usedBy, reason }) => `${storedPath} in ${usedBy}: ${REASONS[reason]}`,
      ),
    ),
    ...(uncertain.length > 0 ? section('May need files that are not here', uncertain) : []),
    ...section('Plug-ins that ship with 3ds Max', pluginLines(true)),
    ...section(
      'Files: SHA-256, bytes, path',
      files.map(({ sha256, size, path }) => `${sha256}  ${String(size).padStart(width)}  ${path}`),
    ),
  ];
}
