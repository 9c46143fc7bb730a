import { statSync } from 'node:fs';
import { loneScene } from '../../session/lone-scene.ts';
import { pathArgument } from '../../session/path-argument.ts';
import type { Session, SessionOptions } from '../../session/session.ts';
import { indexOptionsOf } from '../../settings/common.ts';

interface Known {
  scene: { path: string; indexed: boolean; size: number; modifiedAt: string } | null;
}

/** The path by which the session's store knows the scene. One that no index has is read now. */
export async function locateScene(
  session: Session,
  input: string,
  options: SessionOptions,
): Promise<string> {
  const path = pathArgument(input);
  const source = 'query ($path: String!) { scene(path: $path) { path indexed size modifiedAt } }';
  const { scene } = session.hasStore ? await session.ask<Known>(source, { path }) : { scene: null };
  if (scene?.indexed) {
    const now = statSync(scene.path, { throwIfNoEntry: false });
    if (
      now &&
      (now.size !== scene.size || Math.floor(now.mtimeMs) !== new Date(scene.modifiedAt).getTime())
    ) {
      session.out.note(`${scene.path} has changed since it was indexed; run \`scenetrace index\`.`);
    }
    return scene.path;
  }
  const lone = await loneScene(scene?.path ?? path, indexOptionsOf(options));
  await session.switchTo(lone.services);
  return lone.path;
}
