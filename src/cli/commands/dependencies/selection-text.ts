import type { Verdict } from '../../../analysis/usage/verdict.ts';
import { baseName, parentOf } from '../../../paths/local-path.ts';
import { quantity } from '../../../text/quantity.ts';
import { byteSize, names } from '../../output/text.ts';

const SHOWN = 20;
const HEADINGS = ['used', 'possibly', 'not used'];
const VERDICTS: Verdict[] = ['USED', 'POSSIBLY_USED', 'NOT_USED'];

interface Subject {
  path: string;
  exists: boolean;
  size: number | null;
  verdict: Verdict;
  /** Its own evidence, as sentences. */
  reasons: string[];
}

interface User {
  path: string;
  depth: number;
  inside: boolean;
  uses: string[];
}

/** A summary that stays short for thousands of files, unless `all` is asked for. */
export function selectionLines(subjects: Subject[], users: User[], all: boolean): string[] {
  const section = (heading: string, lines: string[]) => {
    const shown = all ? lines : lines.slice(0, SHOWN);
    const more = lines.length - shown.length;
    const rest = more > 0 ? [`  and ${more.toLocaleString('en-US')} more; --all lists them`] : [];
    return lines.length > 0 ? [heading, ...shown.map((line) => `  ${line}`), ...rest, ''] : [];
  };
  const files = subjects.filter(({ exists }) => exists);
  const having = (verdict: Verdict) => files.filter((file) => file.verdict === verdict);
  const outside = users.filter(({ inside }) => !inside);
  const inside = users.filter((user) => user.inside);
  const [used, possibly, unused] = VERDICTS.map((verdict) => having(verdict).length);
  const bytes = files.reduce((sum, { size }) => sum + (size ?? 0), 0);
  const doubted = files.filter(({ reasons }) => reasons.length > 0);

  return [
    ...section('Used from outside by:', outside.map(userLine)),
    ...section('Used from inside by:', inside.map(userLine)),
    ...section(
      'Possible users:',
      doubted.map(({ path, reasons: [first, ...others] }) => {
        return `${path}: ${first}${others.length > 0 ? ` And ${others.length} more.` : ''}`;
      }),
    ),
    ...section(
      'Not used:',
      having('NOT_USED').map(({ path }) => path),
    ),
    ...section(
      'Named, but missing:',
      subjects.filter(({ exists }) => !exists).map(({ path }) => path),
    ),
    ...section(`  ${columns(HEADINGS)}  folder`, folderLines(files)),
    `${quantity(files.length, 'file')}, ${byteSize(bytes)}: ${used} used, ${possibly} possibly used, ${unused} not used.`,
    `Known users: ${outside.length} outside, ${inside.length} inside.`,
  ];
}

function userLine({ path, depth, uses }: User): string {
  if (depth > 1) return `${path}  (through other files)`;
  return `${path}  (${names(
    uses.slice(0, 3).map((each) => ({ name: baseName(each) })),
    uses.length,
  )})`;
}

/** None where there is one folder, as the total then says it all. */
function folderLines(files: readonly Subject[]): string[] {
  const byFolder = new Map<string, Verdict[]>();
  for (const { path, verdict } of files)
    if (!byFolder.get(parentOf(path))?.push(verdict)) byFolder.set(parentOf(path), [verdict]);
  if (byFolder.size < 2) return [];
  return [...byFolder]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([folder, verdicts]) => {
      const counts = VERDICTS.map((verdict) => verdicts.filter((each) => each === verdict).length);
      return `${columns(counts)}  ${folder}`;
    });
}

function columns(cells: readonly (string | number)[]): string {
  return cells.map((cell) => String(cell).padStart(8)).join(' ');
}
