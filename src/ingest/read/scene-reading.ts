import { noContents } from '../../formats/scene/extract/contents.ts';
import type { SceneFacts, SceneReading } from '../../formats/scene/facts/facts.ts';
import { smallThumbnail } from '../../formats/scene/thumbnail.ts';
import { FormatError } from '../../maxfile/problem.ts';
import { readManifest } from './manifest/read-manifest.ts';
import { readingOf, type Reading, type ReadTask } from './reading.ts';
import { sceneRows } from './rows/scene.ts';

/** Adds the manifest and the thumbnail to a scene's facts, and turns them into rows. */
export function sceneReading(task: ReadTask, reading: SceneReading): Reading {
  if (reading.outcome === 'unreadable') return reading;
  if (reading.outcome === 'foreign') return readingOf({ fields: { kind: 'ASSET' } });
  const { facts } = reading;
  const [manifest, png] = [readManifest(task, facts), thumbnailOf(task, facts)];
  try {
    return readingOf(sceneRows(task, facts, manifest, png));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const message = `The scene's contents are not stored. ${error.message}`;
    const problems = [...facts.problems, { code: error.code, message }];
    // A manifest may name more files, which go with its containers.
    const complete = facts.complete && manifest.containers.length === 0;
    const bare = { ...facts, complete, contents: noContents(facts.assets), problems };
    return readingOf(sceneRows(task, bare, { source: null, containers: [], problems: [] }, png));
  }
}

/** A picture that is cut off is a problem on the scene, and costs it none of its other facts. */
function thumbnailOf(task: ReadTask, { contents, problems }: SceneFacts): Uint8Array | null {
  try {
    return contents.hasThumbnail ? smallThumbnail(task) : null;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    problems.push({ code: 'BAD_SUMMARY', message: `The thumbnail is damaged. ${error.message}` });
    return null;
  }
}
