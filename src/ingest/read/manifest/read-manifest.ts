import { parseManifest } from '../../../formats/manifest/parse.ts';
import type { SceneFacts } from '../../../formats/scene/facts/facts.ts';
import { FormatError, type Problem } from '../../../maxfile/problem.ts';
import { causeOf } from '../../../paths/listing.ts';
import { baseName } from '../../../paths/local-path.ts';
import type { ReadTask } from '../reading.ts';
import { findManifestBeside, readManifestText, type FetchedManifest } from './beside.ts';
import { matchContainers, mismatch, type MatchedEntries } from './match.ts';
import { isSameSave } from './same-save.ts';

const MANIFEST_STREAM = 'scenetrace.manifest';

export interface SceneManifest {
  /** Where the one in use was found. */
  source: 'FILE' | 'STREAM' | null;
  /** In the order of the scene's containers; empty when none is in use. */
  containers: MatchedEntries;
  /** Why a manifest that was found is not used. */
  problems: Problem[];
}

/** The file beside the scene if it matches, or else the stream if that does. */
export function readManifest(scene: ReadTask, facts: SceneFacts): SceneManifest {
  const problems: Problem[] = [];
  let label = 'The manifest beside the scene';
  try {
    const beside = besideOf(scene);
    if (beside) {
      label = `The manifest ${baseName(beside.path)}`;
      return { source: 'FILE', containers: fromFile(beside, scene, facts), problems };
    }
  } catch (error) {
    problems.push(problemOf(label, error));
  }

  const stream = facts.contents.customStreams.find(
    ({ name }) => name.toLowerCase() === MANIFEST_STREAM,
  );
  try {
    if (stream) {
      const containers = matchContainers(parseManifest(stream.strings.join('')), facts);
      return { source: 'STREAM', containers, problems };
    }
  } catch (error) {
    problems.push(problemOf(`The manifest in the stream ${MANIFEST_STREAM}`, error));
  }
  return { source: null, containers: [], problems };
}

function besideOf(scene: ReadTask): FetchedManifest | null {
  if (scene.manifest !== undefined) return scene.manifest;
  const path = findManifestBeside(scene.path);
  return path === null ? null : { path };
}

function fromFile(beside: FetchedManifest, scene: ReadTask, facts: SceneFacts) {
  const { text, assumed } = readManifestText(beside, scene.codePage);
  const manifest = parseManifest(text);
  if (!isSameSave(scene, manifest.file)) throw mismatch('it describes another save');
  try {
    return matchContainers(manifest, facts);
  } catch (error) {
    if (!assumed || !(error instanceof FormatError)) throw error;
    const hint = 'it is not Unicode and was read as Windows-1252, so save it as UTF-8';
    throw new FormatError(error.code, `${error.message}; ${hint}`);
  }
}

function problemOf(label: string, error: unknown): Problem {
  if (error instanceof FormatError) {
    return { code: error.code, message: `${label} is not used, as ${error.message}.` };
  }
  if (!(error as NodeJS.ErrnoException).syscall) throw error;
  return { code: 'MANIFEST_UNREADABLE', message: `${label} could not be read: ${causeOf(error)}.` };
}
