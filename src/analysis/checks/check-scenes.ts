import pLimit from 'p-limit';
import { ScenetraceError } from '../../errors.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { isInside, parentOf } from '../../paths/local-path.ts';
import type { DiskEntry } from '../../paths/types.ts';
import { compareNames, fold } from '../../text/fold.ts';
import { Baseline, type BaselineEntry } from './baseline.ts';
import { Findings, type Finding } from './findings.ts';
import { FactsReader, type Read } from './load/facts.ts';
import { findScenes, type FoundScenes } from './load/find-scenes.ts';
import { chainTo, loadScene } from './load/load-scene.ts';
import type { Places } from './load/places.ts';
import { SEVERITIES, type Policy, type Rule, type Severity } from './rule.ts';
import { rules } from './rules/index.ts';
import { unreadableFile } from './rules/unreadable-file.ts';

export interface CheckRequest {
  /** Scenes and folders. */
  targets: readonly DiskEntry[];
  policy: Policy;
  /** By code, in place of the rules' own. */
  severities: ReadonlyMap<string, Severity>;
  /** The least severity that fails the check. */
  failOn: Severity;
  baseline: { root: string | null; entries: readonly BaselineEntry[] };
  signal?: AbortSignal;
}

export interface JudgedFinding extends Finding {
  /** The reason that the baseline gives. */
  accepted: string | null;
  fails: boolean;
  baselineFile: string;
}

export interface CheckReport {
  scenes: string[];
  fileCount: number;
  findings: JudgedFinding[];
  stale: BaselineEntry[];
  /** The codes of the rules that are off, or lack their limit. */
  skippedRules: string[];
}

const SCENES_AT_ONCE = 8;

/** Checks scenes and all that they load, as the disk has them now. It writes nothing. */
export async function checkScenes(
  request: CheckRequest,
  places: Places,
  read: Read,
): Promise<CheckReport> {
  const { targets, policy, severities, failOn } = request;
  const active = rules
    .map((rule) => ({ ...rule, severity: severities.get(rule.code) ?? rule.severity }))
    .filter((rule) => rule.severity !== 'OFF' && (rule.applies?.(policy) ?? true));
  const ruleOf = (code: string) => active.find((rule) => rule.code === code);
  const { findings, scenes, files } = await survey(request, active, places, read);

  const { root, entries } = request.baseline;
  const { mappings } = places.settingsAt(root ?? targets[0]?.path ?? '/');
  const baseline = new Baseline(entries, root, mappings);
  const judged = findings.map((finding) => {
    const accepted = baseline.accept(finding);
    const isGrave = SEVERITIES.indexOf(finding.severity) <= SEVERITIES.indexOf(failOn);
    const baselineFile = baseline.spell(finding.file);
    return { ...finding, accepted, fails: isGrave && accepted === null, baselineFile };
  });
  // A check of one shot says nothing of the entries for others.
  const isCovered = (key: string) =>
    files.has(key) || targets.some(({ path }) => isInside(fold(path), key));
  return {
    scenes,
    fileCount: files.size,
    findings: judged,
    stale: baseline.stale((code, path) => Boolean(ruleOf(code)) && isCovered(fold(path))),
    skippedRules: rules.map(({ code }) => code).filter((code) => !ruleOf(code)),
  };
}

async function survey(request: CheckRequest, active: readonly Rule[], places: Places, read: Read) {
  const { targets, policy, signal } = request;
  for (const { kind, path } of targets) places.addChecked(kind === 'file' ? parentOf(path) : path);
  const found: FoundScenes[] = [];
  for (const target of targets) {
    if (target.kind === 'folder') found.push(await findScenes(target, places));
    else if (isSceneName(target.path)) found.push({ scenes: [target], obstacles: [] });
    else throw noScenes(target);
  }

  const findings = new Findings();
  const unreadable = active.find(({ code }) => code === unreadableFile.code);
  for (const { path, message } of found.flatMap(({ obstacles }) => obstacles))
    if (unreadable) findings.add(unreadable, path, { subject: '', message }, []);

  const reader = new FactsReader(places.disk, read);
  const [scenes, files] = [new Set<string>(), new Set<string>()];
  const all = new Map(found.flatMap((each) => each.scenes).map((entry) => [entry.path, entry]));
  const checkOne = async (scene: DiskEntry) => {
    if (signal?.aborted) return;
    const loaded = await loadScene(scene, places, reader);
    // Other programs have `.mat` and `.chr` files too.
    if (loaded.get(scene.path)?.facts.fields.kind === 'ASSET') return;
    scenes.add(scene.path);
    for (const file of loaded.values()) {
      files.add(fold(file.path));
      for (const rule of active)
        for (const fault of rule.check(file, loaded, policy))
          findings.add(rule, file.path, fault, chainTo(file));
    }
  };
  const inTurn = pLimit(SCENES_AT_ONCE);
  await Promise.all([...all.values()].map((scene) => inTurn(checkOne, scene)));
  if (signal?.aborted) throw new ScenetraceError('CANCELLED', 'The check was cancelled.');

  found.forEach((each, at) => {
    if (!each.scenes.some(({ path }) => scenes.has(path)))
      throw noScenes(targets[at] as DiskEntry, each.obstacles[0]?.message);
  });
  return { findings: findings.sorted(), scenes: [...scenes].sort(compareNames), files };
}

function noScenes({ kind, path }: DiskEntry, cause = ''): ScenetraceError {
  return kind === 'file'
    ? new ScenetraceError('NOT_A_SCENE', `${path} is no scene of 3ds Max.`)
    : new ScenetraceError('NO_SCENES', `No scene was found under ${path}. ${cause}`.trim());
}
