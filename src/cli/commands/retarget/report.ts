import { Option } from 'commander';
import { quantity } from '../../../text/quantity.ts';
import type { CountsFragment, PlanFragment } from '../../generated/operations.ts';
import type { Line } from '../../output/output.ts';
import { EXIT } from '../../session/command.ts';
import type { Session } from '../../session/session.ts';
import { csvOption, userOption } from '../../settings/common.ts';
import { applyPlan } from './carry-out.ts';
import { loadReport, type Report } from './load-report.ts';
import { withoutFolderContents } from './moved-folders.ts';

const COLUMNS = [
  'scene',
  'writtenTo',
  'type',
  'from',
  'to',
  'statusBefore',
  'statusAfter',
  'outcome',
  'reason',
] as const;

const MATCHES_SHOWN = 3;
const UNDONE_LEGEND = 'The diff is of the original change: an undone path is back to its - line.';

export const planOptions = (): Option[] => [
  new Option('--apply', 'carry the plan out; without it no file is touched'),
  userOption(),
  csvOption(),
];

/** A way to carry a plan out, other than applying it. */
export interface Delivery {
  hint: string;
  carryOut(id: string): Promise<void>;
}

/** Applies a new plan if asked to, and prints the result. Gives the exit code. */
export async function finishPlan(
  session: Session,
  { id, refusal, fileCounts }: PlanFragment,
  apply: boolean | undefined,
  delivery?: Delivery,
): Promise<number> {
  const canApply = refusal === null && fileCounts.pending > 0;
  if (apply && canApply) await (delivery ? delivery.carryOut(id) : applyPlan(session, id));
  const report = await show(session, id);
  if (!apply && canApply) {
    const hint = delivery?.hint ?? `To apply this plan: scenetrace apply ${id}`;
    session.out.note(`Nothing was changed. ${hint}`);
  }
  if (
    allChanges(report).some(({ outcome, matches }) => outcome === 'REFUSED' && matches.length > 0)
  ) {
    session.out.note(
      'To take a match that was left, add --choose "OLD_PATH=FILE", or say where to look with --search-in FOLDER.',
    );
  }
  const setbacks = [report.counts, report.documentCounts, report.fileCounts].some(
    ({ refused, failed }) => refused + failed,
  );
  return setbacks || refusal ? EXIT.finding : EXIT.ok;
}

export async function show(session: Session, id: string): Promise<Report> {
  const report = await loadReport(session, id);
  const rows = allChanges(report).map((change) => COLUMNS.map((column) => change[column]));
  session.out.result({
    json: report,
    csv: { columns: [...COLUMNS], rows },
    text: () => [...fileLines(report), ...diffLines(report), ...summaryLines(report)],
  });
  session.out.note(
    ...report.warnings.map(({ path, message }) =>
      path && !message.includes(path) ? `warning: ${path}: ${message}` : `warning: ${message}`,
    ),
  );
  if (report.files.some(({ written }) => written)) {
    session.out.note(`To take it back: scenetrace undo ${report.id}`);
  }
  if (report.state === 'FAILED') {
    const next =
      report.fileCounts.failed > 0 ? `To try again: scenetrace apply ${report.id}` : 'Plan again.';
    session.out.note(`It failed, and no file was changed. ${next}`);
  }
  return report;
}

export function countsText({ total, ...outcomes }: CountsFragment, noun: string): string {
  const parts = Object.entries(outcomes).flatMap(([name, count]) =>
    count ? `${count} ${name}` : [],
  );
  return quantity(total, noun) + (parts.length > 0 ? ` (${parts.join(', ')})` : '');
}

/** The edits of scenes show in the diff. */
function fileLines(report: Report): string[] {
  const [{ files, refusal }, changes] = [report, allChanges(report)];
  const scenes = new Set(changes.map(({ scene }) => scene));
  const lines = withoutFolderContents(files)
    .filter(({ action, path }) => action !== 'EDIT' || !scenes.has(path))
    .flatMap((file) => [
      `${file.action.toLowerCase().replace('_', ' ').padEnd(6)} ${file.path}` +
        (file.action.startsWith('COPY') ? ` -> ${file.destination}` : ''),
      ...setbackLines(file, refusal),
    ]);
  return lines.length > 0 ? [...lines, ''] : [];
}

function diffLines(report: Report): Line[] {
  const [{ refusal }, changes] = [report, allChanges(report)];
  const lines = changes.flatMap((change, index) => {
    const { scene, writtenTo, from, to, statusBefore, statusAfter } = change;
    const head =
      scene === changes[index - 1]?.scene ? [] : [`--- ${scene}`, `+++ ${writtenTo ?? scene}`];
    const body =
      from === to
        ? [`  ${from}  [${statusBefore}]`]
        : [`- ${from}  [${statusBefore}]`, `+ ${to}  [${statusAfter}]`];
    const stored = body.map((asWritten) => ({ asWritten }));
    return [...head, ...stored, ...setbackLines(change, refusal), ...matchLines(change)];
  });
  return lines.length > 0 ? [...lines, ''] : [];
}

function allChanges({ changes, documentChanges }: Report): Report['changes'] {
  return [...changes, ...documentChanges];
}

/** Why a relink took a file; or, where it took none, what there is to choose from. */
function matchLines({ matches, outcome }: Report['changes'][number]): string[] {
  const isOpen = outcome === 'REFUSED';
  return matches
    .slice(0, isOpen ? MATCHES_SHOWN : 1)
    .map(
      ({ path, confidence, reasons }) =>
        `  ${confidence.toLowerCase()} match${isOpen ? ` ${path}` : ''}: ${reasons.join(' ')}`,
    );
}

/** The refusal of a whole plan is told once, at the end. */
function setbackLines(
  { outcome, reason }: Report['changes' | 'files'][number],
  refusal: string | null,
): string[] {
  return reason && reason !== refusal ? [`! ${outcome.toLowerCase()}: ${reason}`] : [];
}

function summaryLines({
  id,
  kind,
  state,
  description,
  refusal,
  counts,
  documentCounts,
  fileCounts,
}: Report): string[] {
  const inDocuments =
    documentCounts.total > 0 ? `; ${countsText(documentCounts, 'document path')}` : '';
  if (counts.total + documentCounts.total + fileCounts.total === 0)
    return [
      refusal
        ? `Refused: ${refusal}`
        : `Nothing to do: ${kind === 'QUARANTINE' ? 'no such file is surely unused' : 'no stored path would change'}.`,
    ];
  return [
    `${id} ${state}: ${description}`,
    `${countsText(counts, 'path')}${inDocuments}; ${countsText(fileCounts, 'file operation')}.`,
    ...(counts.undone > 0 ? [UNDONE_LEGEND] : []),
    ...(refusal ? [`Refused: ${refusal}`] : []),
  ];
}
