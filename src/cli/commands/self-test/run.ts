import { cp, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { ScenetraceError } from '../../../errors.ts';
import { IN_MEMORY, openSqliteStore } from '../../../graph/store/sqlite/open.ts';
import { Indexer } from '../../../ingest/pipeline/indexer.ts';
import { ApplyRetargetDocument, PlanRetargetDocument } from '../../generated/operations.ts';
import type { Session } from '../../session/session.ts';
import { loadReport } from '../retarget/load-report.ts';
import { answersFor } from './answers.ts';
import { compare, failureOf, within } from './compare.ts';
import type { StartMax } from './max-batch.ts';
import { readReports, type Report, type Step } from './reports.ts';
import { CaseResult } from './result.ts';

/** Has 3ds Max build the cases in `folder`, compares, retargets copies, and has it open those. */
export async function runSelfTest(
  session: Session,
  folder: string,
  startMax: StartMax,
): Promise<CaseResult[]> {
  const place = (step: Step, name: string) => join(folder, step, name);
  session.out.note('3ds Max builds the scenes...');
  const built = await runStep(folder, 'built', startMax);
  if (built.reports.size === 0) {
    const cause = `3ds Max ${built.ending} before the first case. Its logs are in ${folder}.`;
    throw new ScenetraceError('MAX_FAILED', cause);
  }

  const results: CaseResult[] = [];
  const copied = new Map<CaseResult, Report>();
  await mkdir(join(folder, 'retargeted'));
  for (const [name, report] of built.reports) {
    const result = new CaseResult(name, report.failures);
    results.push(result);
    if (Object.keys(report.scenes).length === 0) continue;
    const [original, copy] = [place('built', name), place('retargeted', name)];
    await result.attempt('reading', () => compareReading(session, original, report, result));
    await result.attempt('retargeting', async () => {
      await retargetCopy(session, original, copy, result);
      copied.set(result, report);
    });
  }
  if (!built.isDone) results.push(new CaseResult('the rest', [`3ds Max ${built.ending}.`]));
  if (copied.size === 0) return results;

  session.out.note('3ds Max opens the retargeted copies...');
  const reopened = await runStep(folder, 'retargeted', startMax);
  for (const [result, before] of copied) {
    const after = reopened.reports.get(result.name);
    const failures = after?.failures ?? [`3ds Max ${reopened.ending}.`];
    result.failures.push(...failures.map((cause) => `Opening the retargeted copy: ${cause}`));
    for (const [scene, facts] of Object.entries(after?.scenes ?? {})) {
      const expected = within(place('built', result.name), before.scenes[scene]);
      const actual = within(place('retargeted', result.name), facts);
      const cause = failureOf(facts);
      if (cause !== null && failureOf(expected) === null) {
        const differences = [{ fact: '', expected: 'It opens.', actual: cause }];
        result.add('retargeting', scene, { compared: 1, differences, unread: [] });
        continue;
      }
      // What 3ds Max could not tell of the original is named already.
      result.add('retargeting', scene, { ...compare(expected, actual), unread: [] });
    }
  }
  return results;
}

/** After a crash 3ds Max is started again, for as long as it gets further. */
async function runStep(folder: string, step: Step, startMax: StartMax) {
  for (let known = 0; ;) {
    const ending = await startMax(step);
    const { reports, isDone } = readReports(folder, step);
    if (isDone || reports.size === known) return { reports, isDone, ending };
    known = reports.size;
  }
}

async function compareReading(session: Session, folder: string, report: Report, to: CaseResult) {
  await indexAlone(session, folder);
  for (const [scene, facts] of Object.entries(report.scenes)) {
    const answers = await answersFor(session, join(folder, scene));
    const expected = { ...facts, problems: [], ...ofContainers(facts.containers, report) };
    to.add('reading', scene, compare(within(folder, expected), within(folder, answers)));
  }
}

/** With the plug-in, a scene that has containers has a manifest. Without, only alternates are known. */
function ofContainers(reported: unknown, { withPlugin }: Report) {
  const containers = Object.entries(failureOf(reported) === null ? (reported ?? {}) : {});
  if (containers.length === 0) return {};
  if (withPlugin) return { manifest: 'STREAM' };
  const alternates = (rules: object) =>
    Object.fromEntries(Object.entries(rules).filter(([key]) => /alternate/i.test(key)));
  return { containers: Object.fromEntries(containers.map(([name, of]) => [name, alternates(of)])) };
}

/** The original stays, so a path that the retarget missed still leads there, and shows. */
async function retargetCopy(session: Session, from: string, to: string, result: CaseResult) {
  // Not cpSync, which in Node 22 on Windows can crash on a name that is not ASCII.
  await cp(from, to, { recursive: true, filter: (path) => !path.endsWith('.lock') });
  await indexAlone(session, to);
  const input = { rule: { replacePrefix: { from, to } } };
  const { plan } = await session.ask(PlanRetargetDocument, { input });
  if (plan.refusal) throw new Error(plan.refusal);
  if (plan.fileCounts.pending > 0) await session.ask(ApplyRetargetDocument, { id: plan.id });
  for (const { outcome, from: path, reason } of (await loadReport(session, plan.id)).changes) {
    if (outcome !== 'DONE') result.failures.push(`${path} was not retargeted: ${reason}`);
  }
}

/** In a store of its own, in memory, and with none of the user's settings. */
async function indexAlone(session: Session, folder: string): Promise<void> {
  const store = await openSqliteStore(IN_MEMORY);
  const indexer = new Indexer(store, { workers: 0 });
  await session.switchTo({ store, indexer });
  await indexer.index(folder);
}
